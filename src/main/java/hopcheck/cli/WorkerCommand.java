package hopcheck.cli;

import hopcheck.result.NoVerdict;
import hopcheck.tla.TlcOptions;
import hopcheck.tla.Worker;
import java.io.PrintWriter;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "worker",
    description = "Explore states for a 'check --serve', until that ends.",
    footer = {"  hopcheck worker", "  hopcheck worker 10.0.0.5:10997 --workers 16"})
final class WorkerCommand implements Callable<Integer> {
  @Spec @Nullable CommandSpec spec;
  @Mixin TlcArguments tlc = new TlcArguments();

  @Parameters(
      arity = "0..1",
      paramLabel = "HOST[:PORT]",
      description = "Where the check listens (default: ${DEFAULT-VALUE}).")
  String address = Arguments.DEFAULT_ADDRESS;

  @Override
  public Integer call() {
    PrintWriter err = Objects.requireNonNull(spec).commandLine().getErr();
    try {
      TlcOptions options = tlc.options(err::println);
      options.requireDistributed();
      new Worker(Arguments.address("worker", address), options).work();
      return Status.OK.code;
    } catch (NoVerdict e) {
      err.println("error: " + e.getMessage());
      return Status.NO_VERDICT.code;
    }
  }
}
