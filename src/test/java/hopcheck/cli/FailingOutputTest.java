package hopcheck.cli;

import static org.assertj.core.api.Assertions.assertThat;

import hopcheck.Child;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** A process whose standard output or temporary folder cannot be written. */
@EnabledOnOs(OS.LINUX)
class FailingOutputTest {
  private static final String EXAMPLE = "examples/two-faced-relay.hop";

  @TempDir Path folder;

  private Child redirected(String redirection, Object... arguments) throws Exception {
    List<String> command =
        new ArrayList<>(List.of("bash", "-o", "pipefail", "-c", "\"$@\" " + redirection, "bash"));
    command.addAll(Child.java(List.of(), folder, Main.class.getName(), arguments));
    return new Child(folder, command);
  }

  @Test
  void aFullDiskIsAnError() throws Exception {
    try (Child child = redirected("> /dev/full", "run", EXAMPLE, "--json")) {
      assertThat(child.exits(2).err()).contains("error: cannot write to standard output: ");
    }
  }

  @Test
  void aClosedPipeEndsALongRunQuietly() throws Exception {
    String text = "network { S -- T }; protocol aodv; send S -> T rate 8Mbps for 1h";
    Path file = Files.writeString(folder.resolve("long.hop"), text);
    try (Child child = redirected("| head -1", "run", file, "--log")) {
      assertThat(child.exits(141).err()).doesNotContain("error", "Exception");
    }
  }

  @Test
  void aMissingTemporaryFolderIsNamed() throws Exception {
    Path missing = folder.resolve("missing");
    List<String> flags = List.of("-Djava.io.tmpdir=" + missing);
    try (Child child = Child.hopcheck(folder, flags, "check", EXAMPLE)) {
      assertThat(child.exits(2).err()).contains("temporary folder " + missing, "JAVA_TOOL_OPTIONS");
    }
  }
}
