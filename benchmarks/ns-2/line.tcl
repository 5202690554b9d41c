# The peer's side of the Packets benchmark: two links of 20 ms in a row, and packets of 1000 B.
# Usage: ns line.tcl constant|tcp-sack SECONDS QUEUE [BITS-PER-SECOND] [SECOND-LINK]
# Links carry 10 Mbps by default. Prints the packet-hops, then the packets delivered and lost, or TCP's bit/s.
lassign $argv kind seconds queue rate second
# Otherwise each packet carries the headers of every protocol that ns-2 has.
remove-all-packet-headers
add-packet-header IP TCP RTP Flags
set ns [new Simulator]
set s [$ns node]
set a [$ns node]
set t [$ns node]
$ns duplex-link $s $a 10Mb 20ms DropTail
$ns duplex-link $a $t [expr {$second eq "" ? "10Mb" : $second}] 20ms DropTail
$ns queue-limit $s $a $queue
$ns queue-limit $a $t $queue

if {$kind eq "constant"} {
  set source [new Agent/UDP]
  set sink [new Agent/LossMonitor]
  set application [new Application/Traffic/CBR]
  $application set packetSize_ 1000
  $application set rate_ $rate
} else {
  set source [new Agent/TCP/Sack1]
  # ns-2 adds a header of 40 B.
  $source set packetSize_ 960
  $source set window_ 10000
  set sink [new Agent/TCPSink/Sack1]
  set application [new Application/FTP]
}
$ns attach-agent $s $source
$ns attach-agent $t $sink
$ns connect $source $sink
$application attach-agent $source

$ns at 0 "$application start"
$ns at $seconds "$application stop; stopped"
$ns at [expr {$seconds + 10}] finish
proc stopped {} {
  global kind source acked
  if {$kind ne "constant"} { set acked [$source set ack_] }
}
proc finish {} {
  global kind sink source acked seconds
  if {$kind eq "constant"} {
    puts "[expr {2 * [$sink set npkts_]}] [$sink set npkts_] [$sink set nlost_]"
  } else {
    # Each packet that arrives is acknowledged.
    puts "[expr {4 * [$source set nackpack_]}] [expr {$acked * 8000.0 / $seconds}]"
}
  exit 0
}
$ns run
