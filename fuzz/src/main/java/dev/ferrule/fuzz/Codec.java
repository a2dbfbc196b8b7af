package dev.ferrule.fuzz;

import dev.ferrule.mspec.internal.interpret.Interpreter;
import dev.ferrule.wire.BitReader;
import dev.ferrule.wire.DecodeException;
import dev.ferrule.wire.EncodeException;
import dev.ferrule.wire.Message;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;

/** One back end's way to parse one type. */
@FunctionalInterface
interface Codec {
  /** All that can be seen of decoding a frame and encoding it again. */
  record Outcome(boolean decoded, String details) {}

  Message parse(BitReader in);

  static Codec interpreted(Interpreter interpreter, String type, List<Boolean> arguments) {
    return in -> interpreter.parse(type, in, arguments.toArray());
  }

  static Codec generated(ClassLoader loader, String className, List<Boolean> arguments) {
    List<Class<?>> types = new ArrayList<>(List.of(BitReader.class));
    types.addAll(Collections.nCopies(arguments.size(), boolean.class));
    try {
      Method parse = loader.loadClass(className).getMethod("parse", types.toArray(Class<?>[]::new));
      return in -> call(parse, Stream.concat(Stream.of(in), arguments.stream()).toArray());
    } catch (ReflectiveOperationException e) {
      throw new IllegalArgumentException(className, e);
    }
  }

  default Outcome outcome(byte[] frame) {
    BitReader in = new BitReader(frame);
    Message message;
    try {
      message = parse(in);
    } catch (DecodeException e) {
      Checks.requirePlainWords(e);
      return new Outcome(false, e.getMessage() + (e.needsMoreBytes() ? " (needs more)" : ""));
    }
    return new Outcome(
        true, message + " in " + in.position() + " bits, and back: " + encoded(message));
  }

  private static String encoded(Message message) {
    try {
      return HexFormat.of().formatHex(message.serialize());
    } catch (EncodeException e) {
      Checks.requirePlainWords(e);
      return String.valueOf(e.getMessage());
    }
  }

  private static Message call(Method parse, Object[] arguments) {
    try {
      return (Message) parse.invoke(null, arguments);
    } catch (ReflectiveOperationException e) {
      throw e.getCause() instanceof RuntimeException thrown ? thrown : new IllegalStateException(e);
    }
  }
}
