package hopcheck.tla;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.apache.commons.io.IOUtils.closeQuietly;

import hopcheck.text.BadInput;
import hopcheck.text.Output;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.apache.commons.io.IOUtils;

/**
 * Tells the {@link Worker}s of a distributed search where TLC's server is. Each run of TLC listens
 * on a new port, which is sent to every worker that is connected or connects later. The message is
 * the line "hopcheck PORT", with port 0 between runs.
 */
public final class WorkerCoordinator implements AutoCloseable {
  static final String GREETING = "hopcheck ";

  private final ServerSocket server;
  private final List<Socket> workers = new ArrayList<>();
  private final Consumer<String> progress;
  private int port;

  public WorkerCoordinator(InetSocketAddress address, Consumer<String> progress) {
    this.progress = progress;
    try {
      server = new ServerSocket(address.getPort(), 0, address.getAddress());
    } catch (IOException e) {
      throw new BadInput("error: cannot listen on " + format(address) + ": " + Output.reason(e));
    }
    progress.accept(
        "note: waiting for workers: hopcheck worker "
            + format(new InetSocketAddress(server.getInetAddress(), server.getLocalPort())));
    if (!server.getInetAddress().isLoopbackAddress()) {
      progress.accept(
          "note: there is no authentication. Whoever reaches this address can falsify the verdict, and may run code here");
    }
    TlcMain.inBackground(this::acceptWorkers);
  }

  static String format(InetSocketAddress address) {
    String host = address.getAddress().getHostAddress();
    return (host.contains(":") ? "[" + host + "]" : host) + ":" + address.getPort();
  }

  String host() {
    return server.getInetAddress().getHostAddress();
  }

  synchronized void announce(int runPort) {
    port = runPort;
    workers.removeIf(worker -> !sendPort(worker));
  }

  @Override
  public synchronized void close() {
    closeQuietly(server);
    workers.forEach(IOUtils::closeQuietly);
  }

  private void acceptWorkers() {
    try {
      while (true) {
        register(server.accept());
      }
    } catch (IOException e) {
      // The server socket was closed, so no more workers can join.
    }
  }

  private synchronized void register(Socket worker) {
    if (server.isClosed()) {
      closeQuietly(worker);
    } else if (sendPort(worker)) {
      workers.add(worker);
      progress.accept("note: a worker has joined from " + worker.getInetAddress().getHostAddress());
    }
  }

  private boolean sendPort(Socket worker) {
    try {
      worker.getOutputStream().write((GREETING + port + "\n").getBytes(UTF_8));
      return true;
    } catch (IOException e) {
      closeQuietly(worker);
      return false;
    }
  }
}
