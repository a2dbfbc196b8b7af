package dev.ferrule.codegen.internal.mspec;

import dev.ferrule.wire.BitReader;
import dev.ferrule.wire.BitWriter;
import dev.ferrule.wire.DecodeException;
import dev.ferrule.wire.EnumValue;
import dev.ferrule.wire.Message;
import dev.ferrule.wire.Protocol;

/** The external functions that PLC4X's published vectors reach, one class for each protocol. */
final class CorpusFunctions {
  private CorpusFunctions() {}

  public static final class Iec60870 {
    private Iec60870() {}

    public static boolean finished(BitReader in) {
      return in.atEnd();
    }
  }

  public static final class Eip {
    private Eip() {}

    public static boolean noMorePathSegments(Protocol protocol, BitReader in) {
      int start = in.position();
      try {
        protocol.parse("PathSegment", in);
        return false;
      } catch (DecodeException e) {
        return true;
      } finally {
        in.seek(start);
      }
    }
  }

  public static final class Firmata {
    private Firmata() {}

    public static boolean isSysexEnd(BitReader in) {
      return in.peek(8) == 0xF7;
    }

    public static long parseSysexString(BitReader in) {
      return in.readBytes(2)[0] & 0xFF;
    }

    public static void serializeSysexString(BitWriter out, int character) {
      out.writeByte("value", character);
      out.writeByte("value", 0);
    }

    public static int lengthSysexString(byte[] characters) {
      return 2 * characters.length;
    }
  }

  public static final class Bacnet {
    private static final String PROPRIETARY = "VENDOR_PROPRIETARY_VALUE";
    private static final int OBJECT_TYPE_BITS = 10;

    private Bacnet() {}

    public static boolean isBACnetConstructedDataClosingTag(BitReader in, boolean now, int tag) {
      return now || in.atEnd() || in.peek(8) == ((tag << 4) | 0xF);
    }

    public static EnumValue readEnumGeneric(BitReader in, long bytes, EnumValue fallback) {
      EnumValue value = fallback.withValue(number(in, bytes));
      return value.isKnown() ? value : fallback;
    }

    public static EnumValue readEnumGenericFailing(BitReader in, long bytes, EnumValue sample) {
      EnumValue value = sample.withValue(number(in, bytes));
      if (!value.isKnown()) {
        throw in.malformed("unknown value " + value);
      }
      return value;
    }

    public static void writeEnumGeneric(BitWriter out, EnumValue value) {
      if (value != null && !value.name().equals(PROPRIETARY)) {
        writeSmallest(out, "value", (Long) value.rawValue());
      }
    }

    public static long readProprietaryEnumGeneric(BitReader in, long bytes, boolean proprietary) {
      if (!proprietary) {
        return 0;
      }
      in.seek(in.position() - bytes * 8);
      return number(in, bytes);
    }

    public static void writeProprietaryEnumGeneric(BitWriter out, long value, boolean proprietary) {
      if (proprietary) {
        writeSmallest(out, "proprietaryValue", value);
      }
    }

    public static EnumValue readObjectType(Protocol protocol, BitReader in) {
      EnumValue type = protocol.enumValue("BACnetObjectType", in.read(OBJECT_TYPE_BITS));
      return type.isKnown() ? type : protocol.entry("BACnetObjectType", PROPRIETARY);
    }

    public static void writeObjectType(BitWriter out, EnumValue type) {
      if (!type.name().equals(PROPRIETARY)) {
        out.write("objectType", OBJECT_TYPE_BITS, (Long) type.rawValue());
      }
    }

    public static long readProprietaryObjectType(BitReader in, EnumValue type) {
      if (!type.name().equals(PROPRIETARY)) {
        return 0;
      }
      in.seek(in.position() - OBJECT_TYPE_BITS);
      return in.read(OBJECT_TYPE_BITS);
    }

    public static void writeProprietaryObjectType(BitWriter out, EnumValue type, long value) {
      if (type.name().equals(PROPRIETARY)) {
        out.write("proprietaryObjectType", OBJECT_TYPE_BITS, value);
      }
    }

    private static long number(BitReader in, long bytes) {
      if (bytes > 4) {
        throw in.malformed("an enumeration of " + bytes + " bytes");
      }
      return in.read((int) bytes * 8);
    }

    private static void writeSmallest(BitWriter out, String leaf, long value) {
      out.write(leaf, value <= 0xFF ? 8 : value <= 0xFFFF ? 16 : 32, value);
    }
  }

  public static final class Profinet {
    private static final String FRAME_ID = "PnDcp_FrameId";
    private static final int TRAILER_BYTES = 4;

    private Profinet() {}

    public static EnumValue getFrameId(Protocol protocol, int id) {
      EnumValue exact = protocol.enumValue(FRAME_ID, id);
      String range = rangeOf(id);
      return range.equals("RESERVED") && exact.isKnown() ? exact : protocol.entry(FRAME_ID, range);
    }

    private static String rangeOf(int id) {
      if (id >= 0x0100 && id <= 0x0FFF) {
        return "RT_CLASS_3";
      }
      if (id >= 0x8000 && id <= 0xFBFF) {
        return id <= 0xBFFF ? "RT_CLASS_1" : "RT_CLASS_UDP";
      }
      return id >= 0xFF80 && id <= 0xFF8F ? "FragmentationFrameId" : "RESERVED";
    }

    public static Message readDataUnit(Protocol protocol, BitReader in) {
      return protocol.parse("PnIo_CyclicServiceDataUnit", in, in.remainingBytes() - TRAILER_BYTES);
    }

    public static void writeDataUnit(BitWriter out, Message unit) {
      unit.serialize(out);
    }
  }
}
