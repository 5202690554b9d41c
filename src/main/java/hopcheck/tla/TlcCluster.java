package hopcheck.tla;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.PrintStream;
import java.io.Serializable;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.rmi.NoSuchObjectException;
import java.rmi.NotBoundException;
import java.rmi.Remote;
import java.rmi.RemoteException;
import java.rmi.registry.LocateRegistry;
import java.rmi.server.RMISocketFactory;
import java.rmi.server.UnicastRemoteObject;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;
import tlc2.output.EC;
import tlc2.output.MP;
import tlc2.tool.TLCState;
import tlc2.tool.WorkerException;
import tlc2.tool.distributed.InternRMI;
import tlc2.tool.distributed.NextStateResult;
import tlc2.tool.distributed.RMIFilenameToStreamResolver;
import tlc2.tool.distributed.TLCApp;
import tlc2.tool.distributed.TLCServer;
import tlc2.tool.distributed.TLCServerRMI;
import tlc2.tool.distributed.TLCWorker;
import tlc2.tool.distributed.TLCWorkerRMI;
import tlc2.util.FP64;
import util.ToolIO;
import util.UniqueString;

/**
 * Runs the server or a worker of distributed TLC, inside a child process. Each listens on only one
 * address of its machine.
 */
final class TlcCluster {
  /** The server prints this and its port. */
  static final String SERVING = "hopcheck serves on port ";

  private static final long RETRY_MILLIS = 100;
  private static final ThreadLocal<Set<String>> PRINTED =
      ThreadLocal.withInitial(LinkedHashSet::new);

  /** The remote interface of one thread of a worker, which computes successor states. */
  public interface Explorer extends Remote {
    Explored explore(TLCState[] states) throws RemoteException;
  }

  /**
   * A worker's answer. It includes what the model printed, so that neither arrives without the
   * other.
   */
  public record Explored(
      @Nullable NextStateResult next, @Nullable WorkerException fault, List<String> modelOutput)
      implements Serializable {}

  private TlcCluster() {}

  static void serve(String[] arguments) throws IOException {
    confineSockets(port -> System.out.println(SERVING + port));
    TLCServer.Port = 0;
    TLCServer.main(arguments);
  }

  /** Does what TLCWorker.main does, but registers a {@link WorkerProxy} for each thread. */
  static void work(String host, int port, int threads) throws IOException, InterruptedException {
    confineSockets(own -> {});
    ToolIO.out =
        new PrintStream(System.out, true, UTF_8) {
          @Override
          public void println(String line) {
            if (TlcMain.isModelOutput(line)) {
              PRINTED.get().add(line);
            }
          }
        };
    TLCServerRMI server = lookUp(host, port);
    FP64.Init(server.getIrredPolyForFP());
    UniqueString.setSource((InternRMI) server);
    RMIFilenameToStreamResolver files = new RMIFilenameToStreamResolver();
    files.setTLCServer(server);
    TLCApp model = new TLCApp(server.getSpecFileName(), server.getConfigFileName(), false, files);
    List<Explorer> explorers = new ArrayList<>();
    for (int thread = 0; thread < threads; thread++) {
      TLCWorker worker = new TLCWorker(thread, model, server.getFPSetManager(), "worker");
      explorers.add(states -> explore(worker, states));
      server.registerWorker(
          new WorkerProxy(
              (Explorer) UnicastRemoteObject.exportObject(explorers.get(thread), 0),
              worker.getURI()));
    }
    // The parent ends this process. Until then the list keeps what is exported alive.
    synchronized (explorers) {
      while (!explorers.isEmpty()) {
        explorers.wait();
      }
    }
  }

  private static Explored explore(TLCWorker worker, TLCState[] states) throws RemoteException {
    PRINTED.get().clear();
    try {
      return new Explored(worker.getNextStates(states), null, List.copyOf(PRINTED.get()));
    } catch (WorkerException fault) {
      if (fault.state1 != null) {
        // Raise the state's level: workers leave it at 1, and TLC would print only the last step.
        fault.state1.setPredecessor(fault.state1);
      }
      return new Explored(null, fault, List.copyOf(PRINTED.get()));
    }
  }

  /**
   * Waits for the server. It announces its port before it has created its registry and bound itself
   * there, so the first attempts may fail.
   */
  static TLCServerRMI lookUp(String host, int port) throws RemoteException, InterruptedException {
    while (true) {
      try {
        return (TLCServerRMI)
            LocateRegistry.getRegistry(host, port).lookup(TLCServer.SERVER_WORKER_NAME);
      } catch (NoSuchObjectException | NotBoundException e) {
        Thread.sleep(RETRY_MILLIS);
      }
    }
  }

  /** Makes RMI listen on one address only. By default it listens on all. */
  private static void confineSockets(IntConsumer opened) throws IOException {
    InetAddress own = InetAddress.getByName(System.getProperty("java.rmi.server.hostname"));
    RMISocketFactory.setSocketFactory(
        new RMISocketFactory() {
          @Override
          public Socket createSocket(String host, int port) throws IOException {
            return new Socket(host, port);
          }

          @Override
          public ServerSocket createServerSocket(int port) throws IOException {
            ServerSocket socket = new ServerSocket(port, 0, own);
            opened.accept(socket.getLocalPort());
            return socket;
          }
        });
  }

  /**
   * Stands for a worker's thread inside the server. It closes two ways in which TLC could lose
   * states with a worker, and so report too few.
   */
  private record WorkerProxy(Explorer explorer, URI uri) implements TLCWorkerRMI, Serializable {
    @Override
    public NextStateResult getNextStates(TLCState[] states)
        throws RemoteException, WorkerException {
      Explored explored;
      try {
        explored = explorer.explore(states);
      } catch (RemoteException e) {
        // Omit the cause, or TLC may retry this thread, whose cache would skip the lost states.
        throw new RemoteException("lost " + uri);
      }
      explored.modelOutput().forEach(ToolIO.out::println);
      WorkerException fault = explored.fault();
      if (fault == null) {
        return Objects.requireNonNull(explored.next());
      } else if (!String.valueOf(fault.getMessage()).startsWith("Error: Invariant")) {
        MP.printError(EC.GENERAL, String.valueOf(fault.getMessage()));
      }
      throw fault;
    }

    /** Always true, as TLC would still give states to an idle thread found dead, and lose them. */
    @Override
    public boolean isAlive() {
      return true;
    }

    @Override
    public void exit() {}

    @Override
    public URI getURI() {
      return uri;
    }

    @Override
    public double getCacheRateRatio() {
      return 0;
    }
  }
}
