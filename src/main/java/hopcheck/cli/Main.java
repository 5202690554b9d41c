package hopcheck.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import hopcheck.api.Hopcheck;
import hopcheck.text.BadInput;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help;
import picocli.CommandLine.Option;

/** The hopcheck command. */
@Command(
    name = "hopcheck",
    description = "Model-checks and runs routing protocols that resist hostile nodes.",
    exitCodeListHeading = "%nExit codes:%n",
    exitCodeList = {
      "0:every expectation is met; with none, no property is violated",
      "1:otherwise",
      "2:bad input or usage, or output that cannot be written",
      "3:no verdict: out of time or memory, or the model and the Java disagree"
    },
    footer = {
      "  hopcheck check examples/two-faced-relay.hop --report attack.html",
      "  hopcheck check --help"
    })
public final class Main {
  static final List<Class<?>> COMMANDS =
      List.of(
          RunCommand.class,
          CheckCommand.class,
          ConformCommand.class,
          AblateCommand.class,
          FuzzCommand.class,
          RouteCommand.class,
          SweepCommand.class,
          TopologyCommand.class,
          ProtocolsCommand.class,
          WorkerCommand.class,
          CompletionCommand.class);

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = CommandLine.ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  @Option(
      names = {"-V", "--version"},
      versionHelp = true,
      description = "Show the version.")
  boolean version;

  private Main() {}

  public static void main(String[] arguments) {
    // Make digits and libraries' messages the same on every machine.
    Locale.setDefault(Locale.ROOT);
    // No option has these types, and loading picocli's converters for them slows the start.
    System.setProperty("picocli.converters.excludes", "java.sql.*,java.time.*");

    PrintWriter out = new PrintWriter(new StandardOutput(), true, UTF_8);
    PrintWriter err = new PrintWriter(System.err, true, UTF_8);
    System.exit(execute(out, err, Terminal.isPresent(), arguments));
  }

  static int execute(PrintWriter out, PrintWriter err, boolean colour, String... arguments) {
    CommandLine root = new CommandLine(new Main());
    commandsFor(arguments).forEach(root::addSubcommand);
    root.getCommandSpec().versionProvider(() -> new String[] {"hopcheck " + Hopcheck.version()});
    Stream.concat(Stream.of(root), root.getSubcommands().values().stream())
        .forEach(command -> command.getCommandSpec().usageMessage().footerHeading("%nExamples:%n"));
    return root.setOut(out)
        .setErr(err)
        .setExpandAtFiles(false)
        .setColorScheme(Help.defaultColorScheme(colour ? Help.Ansi.ON : Help.Ansi.OFF))
        .setParameterExceptionHandler(
            (fault, given) -> {
              err.println(fault.getMessage());
              if (!CommandLine.UnmatchedArgumentException.printSuggestions(fault, err)) {
                fault.getCommandLine().usage(err, Help.Ansi.OFF);
              }
              return Status.BAD_INPUT.code;
            })
        .setExecutionExceptionHandler(
            (fault, command, parsed) -> {
              boolean usage =
                  fault instanceof BadInput || fault instanceof FileCommand.OverwritesInput;
              err.println(usage ? fault.getMessage() : "error: a fault in hopcheck: " + fault);
              return (usage ? Status.BAD_INPUT : Status.NO_VERDICT).code;
            })
        .execute(arguments);
  }

  /**
   * Returns only the command that is named, as setting all of them up takes a fifth of a small
   * run's time. General help and shell completion need them all.
   */
  private static List<Class<?>> commandsFor(String[] arguments) {
    for (Class<?> command : arguments.length == 0 ? List.<Class<?>>of() : COMMANDS) {
      if (command != CompletionCommand.class
          && command.getAnnotation(Command.class).name().equals(arguments[0])) {
        return List.of(command);
      }
    }
    return COMMANDS;
  }
}
