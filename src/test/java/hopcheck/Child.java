package hopcheck;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;

/** A process that a test starts, with its output in files. Closing it ends it. */
public final class Child implements AutoCloseable {
  private final Process process;
  private final Path out;
  private final Path err;

  public Child(Path folder, List<String> command) throws IOException {
    out = Files.createTempFile(folder, "out", "");
    err = Files.createTempFile(folder, "err", "");
    process =
        new ProcessBuilder(command)
            .redirectOutput(out.toFile())
            .redirectError(err.toFile())
            .start();
  }

  public static Child hopcheck(Path folder, List<String> flags, Object... arguments)
      throws IOException {
    return new Child(folder, java(flags, folder, "hopcheck.cli.Main", arguments));
  }

  public static List<String> java(
      List<String> flags, Path moreClasses, String main, Object... arguments) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(flags);
    command.addAll(
        List.of(
            "-cp", System.getProperty("java.class.path") + File.pathSeparator + moreClasses, main));
    Stream.of(arguments).map(Object::toString).forEach(command::add);
    return command;
  }

  /** Every program of these names on the PATH. */
  public static Stream<String> programs(String... names) {
    return Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
        .flatMap(folder -> Stream.of(names).map(name -> Path.of(folder, name)))
        .filter(Files::isExecutable)
        .map(Path::toString);
  }

  /** Skips the test if there is none. */
  public static String program(String... names) {
    return programs(names)
        .findFirst()
        .orElseGet(() -> Assumptions.abort(names[0] + " is not on the PATH"));
  }

  public int code() throws InterruptedException {
    assertThat(process.waitFor(5, TimeUnit.MINUTES)).as("it ends").isTrue();
    return process.exitValue();
  }

  public Child exits(int expected) throws IOException, InterruptedException {
    assertThat(code()).as(err()).isEqualTo(expected);
    return this;
  }

  public String out() throws IOException {
    return Files.readString(out);
  }

  public String err() throws IOException {
    return new String(Files.readAllBytes(err), UTF_8);
  }

  /** Waits until standard error has this, and returns the first group. */
  public String await(String pattern) throws IOException, InterruptedException {
    while (true) {
      boolean alive = process.isAlive();
      Matcher found = Pattern.compile(pattern).matcher(err());
      if (found.find()) {
        return found.group(1);
      }
      assertThat(alive).as(err()).isTrue();
      Thread.sleep(50);
    }
  }

  /** Sends the signal that a shell's kill does. */
  public void terminate() {
    process.destroy();
  }

  public void kill() {
    process.destroyForcibly().onExit().join();
  }

  @Override
  public void close() {
    kill();
  }
}
