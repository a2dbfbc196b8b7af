package dev.ferrule.cli.internal.mspec;

import dev.ferrule.core.UsageException;
import dev.ferrule.mspec.MessageCodec;
import dev.ferrule.mspec.internal.interpret.Interpreter;
import java.nio.ByteOrder;
import java.util.LinkedHashMap;
import java.util.Map;
import picocli.CommandLine.Option;

/** Which messages to decode or encode. */
final class TypeOptions {
  private enum Order {
    BIG,
    LITTLE
  }

  @Option(
      names = "--type",
      required = true,
      paramLabel = "T",
      description = "The type of each frame.")
  private String type = "";

  @Option(
      names = "--arg",
      paramLabel = "NAME=VALUE",
      description = "A value for one of the type's parameters.")
  private Map<String, String> arguments = new LinkedHashMap<>();

  @Option(
      names = "--byte-order",
      paramLabel = "ORDER",
      description = "big (the default) or little, wherever the spec states none.")
  private Order order = Order.BIG;

  ByteOrder order() {
    return order == Order.BIG ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
  }

  MessageCodec codec(Interpreter interpreter) {
    try {
      return interpreter.codec(type, arguments);
    } catch (IllegalArgumentException e) {
      boolean aboutArguments = interpreter.spec().types().containsKey(type);
      throw new UsageException(
          e.getMessage() + (aboutArguments ? " Give each as --arg NAME=VALUE." : ""));
    }
  }
}
