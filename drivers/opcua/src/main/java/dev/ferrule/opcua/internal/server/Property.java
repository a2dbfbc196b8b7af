package dev.ferrule.opcua.internal.server;

import static java.util.Objects.requireNonNull;

import dev.ferrule.core.Limits;
import dev.ferrule.core.Point;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.structured.Argument;
import org.eclipse.milo.opcua.stack.core.types.structured.Range;

/** The properties that a node may have. */
enum Property {
  ENGINEERING_UNITS("EngineeringUnits"),
  EU_RANGE("EURange"),
  /** For a limit on one side only, since clients scale their gauges by an EURange. */
  INSTRUMENT_RANGE("InstrumentRange"),
  INPUT_ARGUMENTS("InputArguments"),
  OUTPUT_ARGUMENTS("OutputArguments");

  final String browseName;

  Property(String browseName) {
    this.browseName = browseName;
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

  NodeId dataType() {
    return switch (this) {
      case ENGINEERING_UNITS -> NodeIds.EUInformation;
      case EU_RANGE, INSTRUMENT_RANGE -> NodeIds.Range;
      case INPUT_ARGUMENTS, OUTPUT_ARGUMENTS -> NodeIds.Argument;
    };
  }

  boolean isList() {
    return dataType().equals(NodeIds.Argument);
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
              return new Argument(
                  parameter.name(),
                  type.dataType(),
                  type.valueRank(),
                  type.dimensions(),
                  new LocalizedText(null, parameter.description()));
            })
        .toArray(Argument[]::new);
  }
}
