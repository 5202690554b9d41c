# The peer's side of benchmarks/study: ns-2's AODV over its 802.11, whose default range is 250 m.
# Usage: ns aodv.tcl MOVEMENT-FILE SECONDS BITS-PER-SECOND PACKET-BYTES TRACE-FILE SOURCE TARGET ...
# Each flow runs from a moment in the first second, as flows that start together would only collide.
# Prints the packets sent and delivered, and then the requests, replies and errors transmitted.
# With /dev/null as the trace file it traces and counts nothing, which is how it is timed.
set ends [lassign $argv movement seconds rate size traceName]

set file [open $movement]
set text [read $file]
close $file
set count 0
foreach {all id} [regexp -all -inline {\$node_\((\d+)\)} $text] { set count [expr {max($count, $id + 1)}] }

# Otherwise each packet carries the headers of every protocol that ns-2 has.
remove-all-packet-headers
add-packet-header IP RTP Flags LL Mac ARP AODV
set ns_ [new Simulator]
set trace [open $traceName w]
$ns_ trace-all $trace
set tracing [expr {$traceName eq "/dev/null" ? "OFF" : "ON"}]
set area [new Topography]
$area load_flatgrid 5000 5000
set god_ [create-god $count]
Mac/802_11 set dataRate_ 2Mb
$ns_ node-config -adhocRouting AODV -llType LL -macType Mac/802_11 \
  -ifqType Queue/DropTail/PriQueue -ifqLen 50 -antType Antenna/OmniAntenna \
  -propType Propagation/TwoRayGround -phyType Phy/WirelessPhy -channel [new Channel/WirelessChannel] \
  -topoInstance $area -agentTrace $tracing -routerTrace $tracing -macTrace OFF -movementTrace OFF
for {set id 0} {$id < $count} {incr id} {
  set node_($id) [$ns_ node]
  $node_($id) random-motion 0
}
# Only the lines that move a node are taken, as the others are for tools that this does not use.
foreach line [split $text "\n"] {
  if {[regexp {^\$node_\(\d+\) set [XYZ]_ [-\d.e]+$|^\$ns_ at [\d.]+ "\$node_\(\d+\) setdest [\d. ]+"$} $line]} { eval $line }
}

set start 0
foreach {source target} $ends {
  set sender [new Agent/UDP]
  set sink [new Agent/Null]
  $ns_ attach-agent $node_($source) $sender
  $ns_ attach-agent $node_($target) $sink
  $ns_ connect $sender $sink
  set flow [new Application/Traffic/CBR]
  $flow set packetSize_ $size
  $flow set rate_ $rate
  $flow attach-agent $sender
  $ns_ at $start "$flow start"
  $ns_ at $seconds "$flow stop"
  set start [expr {$start + 2.0 / [llength $ends]}]
}

proc finish {} {
  global ns_ trace traceName
  $ns_ flush-trace
  close $trace
  array set n {s 0 r 0 REQUEST 0 REPLY 0 ERROR 0}
  set lines [open $traceName]
  while {[gets $lines line] >= 0} {
    if {[regexp {^([sr]) \S+ \S+ AGT .* cbr } $line all event]} { incr n($event) }
    if {[regexp {^[sf] \S+ \S+ RTR .* AODV .*\((REQUEST|REPLY|ERROR)\)} $line all kind]} { incr n($kind) }
  }
  puts "$n(s) $n(r) $n(REQUEST) $n(REPLY) $n(ERROR)"
  exit 0
}
$ns_ at [expr {$seconds + 30}] finish
$ns_ run
