package dev.ferrule.opcua.internal.server;

import org.eclipse.milo.opcua.stack.core.types.structured.Range;

import java.util.Arrays;
import java.math.BigDecimal;
import dev.ferrule.core.Point;
import java.util.List;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import dev.ferrule.core.Limits;
import org.eclipse.milo.opcua.stack.core.types.structured.Argument;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import static java.util.Objects.requireNonNull;

/** The properties that a node may have. */
enum Property {
  ENGINEERING_UNITS("EngineeringUnits", NodeIds.EUInformation),
  EU_RANGE("EURange", NodeIds.Range),
  /** For a limit on one side only, since clients scale their gauges by an EURange. */
  INSTRUMENT_RANGE("InstrumentRange", NodeIds.Range),
  INPUT_ARGUMENTS("InputArguments", NodeIds.Argument),
  OUTPUT_ARGUMENTS("OutputArguments", NodeIds.Argument);

  final String browseName;
  final NodeId dataType;

  Property(String browseName, NodeId dataType) {
    this.browseName = browseName;
    this.dataType = dataType;
  }

  static List<Property> of(Node node) {
    return Arrays.stream(values()).filter(property -> property.isOf(node)).toList();
  }

  boolean isOf(Node node) {
    Node.Served served = node.served;
    PointSource.Method method = node.method;
    boolean number = served != null && served.type().isNumber();
    Limits limits = served != null && number ? served.point().limits() : Limits.NONE;
    return switch (this) {
      case ENGINEERING_UNITS -> served != null && !served.point().unit().isEmpty();
      case EU_RANGE -> limits.min().isPresent() && limits.max().isPresent();
      case INSTRUMENT_RANGE -> limits.min().isPresent() != limits.max().isPresent();
      case INPUT_ARGUMENTS -> method != null && !method.inputs().isEmpty();
      case OUTPUT_ARGUMENTS -> method != null && !method.outputs().isEmpty();
    };
  }

  boolean isList() {
    return dataType.equals(NodeIds.Argument);
  }

  Object valueOf(Node node) {
    return switch (this) {
      case ENGINEERING_UNITS -> Units.describe(requireNonNull(node.served).point().unit());
      case EU_RANGE, INSTRUMENT_RANGE -> range(requireNonNull(node.served).point().limits());
      case INPUT_ARGUMENTS -> arguments(requireNonNull(node.method).inputs());
      case OUTPUT_ARGUMENTS -> arguments(requireNonNull(node.method).outputs());
    };
  }

  private static Range range(Limits limits) {
    return new Range(
        limits.min().map(BigDecimal::doubleValue).orElse(Double.NEGATIVE_INFINITY),
        limits.max().map(BigDecimal::doubleValue).orElse(Double.POSITIVE_INFINITY));
  }

  private static Argument[] arguments(List<Point> parameters) {
    return parameters.stream()
        .map(
            parameter -> {
              ServedType type = ServedType.of(parameter.type());
              return new Argument(parameter.name(), type.dataType(), type.valueRank(), type.dimensions(), new LocalizedText(null, parameter.description()));
            })
        .toArray(Argument[]::new);
  }
}
