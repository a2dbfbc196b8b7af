package dev.ferrule.thingset.internal.server;

import dev.ferrule.core.Type;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.value.TypeCheck;
import dev.ferrule.thingset.internal.Status;
import dev.ferrule.thingset.internal.TypeNames;
import dev.ferrule.thingset.internal.frames.Data;
import java.util.Base64;

/** Takes values of declared types from requests. Nothing is wrapped or cut to make it fit. */
final class Coding {
  private Coding() {}

  static Type requireScalar(Type type) {
    if (!TypeNames.scalarTypes().contains(type)) {
      throw new UsageException(
          "ThingSet has no type " + type + " here. Take one of " + TypeNames.scalarTypes() + ".");
    }
    return type;
  }

  /** Refuses with the status that the firmware library has for the fault. */
  static Value decode(Data data, Type type, Client client) {
    boolean v02 = client.framing.version().isV02();
    try {
      return TypeCheck.conform(ofKind(data, type, client), type);
    } catch (UsageException e) {
      Status outOfRange = client.isBinary() ? Status.WRONG_FORMAT : Status.INVALID_VALUE;
      throw (v02 ? outOfRange : Status.UNSUPPORTED_FORMAT).refusal("Out of range for " + type);
    }
  }

  private static Value ofKind(Data data, Type type, Client client) {
    boolean isNumber = type instanceof Type.Int || type instanceof Type.Real;
    if (data instanceof Data.Bool flag && type instanceof Type.Bool) {
      return Value.of(flag.value());
    } else if (data instanceof Data.Int number && isNumber) {
      return Value.parse(type, number.value().toString());
    } else if (data instanceof Data.Decimal number && isNumber) {
      return Value.parse(type, number.value().toString());
    } else if (data instanceof Data.Real real && type instanceof Type.Real) {
      if (!real.single() || !Double.isFinite(real.value())) {
        throw new UsageException("Only a finite float32 can be written.");
      }
      return Value.of((float) real.value());
    } else if (data instanceof Data.Text text && type instanceof Type.Text) {
      return Value.of(text.value());
    } else if (data instanceof Data.Text text && type instanceof Type.Bytes && !client.isBinary()) {
      return base64(text.value());
    } else if (data instanceof Data.Bytes bytes && type instanceof Type.Bytes) {
      return bytes.value();
    } else if (data instanceof Data.Items items && type instanceof Type.Array array) {
      return new Value.Array(
          items.elements().stream().map(one -> ofKind(one, array.element(), client)).toList());
    }
    boolean v02 = client.framing.version().isV02();
    throw (v02 ? Status.WRONG_TYPE : Status.UNSUPPORTED_FORMAT).refusal("Expected " + type);
  }

  private static Value base64(String text) {
    try {
      return new Value.Bytes(Base64.getDecoder().decode(text));
    } catch (IllegalArgumentException e) {
      throw Status.UNSUPPORTED_FORMAT.refusal("Expected base64");
    }
  }
}
