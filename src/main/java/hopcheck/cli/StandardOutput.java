package hopcheck.cli;

import hopcheck.text.Output;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;

/**
 * Standard output that ends the process when a write fails. System.out hides the failure, so a
 * command would keep working with no reader, and then exit with 0 though its output is cut short.
 */
final class StandardOutput extends FileOutputStream {
  /** What a shell reports for a program that SIGPIPE has ended. Java ignores that signal. */
  private static final int CLOSED_PIPE = 141;

  StandardOutput() {
    super(FileDescriptor.out);
  }

  /** The writer above this stream calls no other write method, so this one sees every failure. */
  @Override
  public void write(byte[] bytes, int offset, int length) {
    try {
      super.write(bytes, offset, length);
    } catch (IOException e) {
      String reason = Output.reason(e);
      boolean readerHasLeft = reason.contains("pipe");
      if (!readerHasLeft) {
        System.err.println("error: cannot write to standard output: " + reason);
      }
      // The shutdown hooks end TLC and remove the temporary files.
      System.exit(readerHasLeft ? CLOSED_PIPE : Status.BAD_INPUT.code);
    }
  }
}
