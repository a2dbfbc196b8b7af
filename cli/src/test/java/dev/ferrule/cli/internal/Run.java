package dev.ferrule.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;

/** One run of the command line, in this process. */
public record Run(int status, String out, String err) {
  public static Run ferrule(String... args) {
    return withInput("", args);
  }

  public static Run withInput(String input, String... args) {
    return withInput(input.getBytes(UTF_8), args);
  }

  public static Run withInput(byte[] input, String... args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    InputStream in = new ByteArrayInputStream(input);
    int status = Main.run(args, in, new PrintWriter(out), new PrintWriter(err));
    return new Run(status, out.toString(), err.toString());
  }

  public List<String> lines() {
    return out.lines().toList();
  }
}
