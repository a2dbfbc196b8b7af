package dev.ferrule.cli.internal;

import dev.ferrule.core.Ferrule;
import dev.ferrule.core.Simulator;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.Writer;

/**
 * Runs the short commands against a simulator of its own. A launcher has Java archive the classes
 * that this loads, which later runs then need not find, check and link.
 */
public final class Rehearsal {
  private Rehearsal() {}

  public static void main(String[] args) {
    try (Simulator modbus = Ferrule.simulate("modbus://127.0.0.1:0?schema=builtin:meter");
        Simulator s7 = Ferrule.simulate("s7://127.0.0.1:0")) {
      run("read", modbus.uri());
      run("read", modbus.uri(), "hr:0", "--format", "json");
      run("write", s7.uri(), "MW0:INT=1", "--verify");
      run("watch", s7.uri(), "MW0:INT", "--count", "1", "--format", "csv");
      run("mspec", "decode", "builtin:s7", "--type", "TPKTPacket", "--hex", "0300000702f000");
    }
  }

  private static void run(String... args) {
    PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
    Main.run(args, InputStream.nullInputStream(), nowhere, nowhere);
  }
}
