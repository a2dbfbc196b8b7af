package dev.ferrule.s7.internal;

import dev.ferrule.s7.S7Exception;
import dev.ferrule.s7.internal.frames.ReturnCode;

/** A CPU's error codes in words, each with the next step. */
public final class ErrorCodes {
  public static final int NOT_AVAILABLE = 0x8104;
  public static final int TOO_LARGE = 0x8500;
  public static final int NO_BLOCKS = 0xD20E;
  public static final int NO_SUCH_LIST = 0xD401;

  private static final int NO_RESOURCES_CLASS = 0x83;
  private static final String OPTIMIZED =
      " On an S7-1200 or 1500, a block may be optimized. Switch on the CPU's OPC UA server and use opc.tcp:// in place of s7://;"
          + " or clear \"Optimized block access\" in the block's properties, then compile and download.";

  private ErrorCodes() {}

  public static boolean meansBusy(int error) {
    return error >> 8 == NO_RESOURCES_CLASS;
  }

  public static S7Exception ofItem(ReturnCode code, Extent extent) {
    Region region = extent.region();
    String optimized = region.area() == Area.DATA_BLOCK ? OPTIMIZED : "";
    String why =
        switch (code.value()) {
          case 0x01 -> "it has a hardware fault. Look at its diagnostic buffer.";
          case 0x03 ->
              "access is not allowed. Check the CPU's protection level, and whether the block is write-protected.";
          case 0x05 -> "the address is out of range. Check the size of " + region + "." + optimized;
          case 0x06, 0x07 -> "it does not take this type or length there. Check the address.";
          case 0x0A -> region + " does not exist. Check that it is in the CPU." + optimized;
          default -> "it gives a reason that is not known. Check the address.";
        };
    return new S7Exception(
        code.value(), "The PLC refused %s (code 0x%02X): %s".formatted(extent, code.value(), why));
  }

  /** For the error in the header of the reply to a read, a write or the setup. */
  public static S7Exception ofJob(int error) {
    return error == NOT_AVAILABLE
        ? refusal(
            error,
            "On an S7-1200 or 1500, permit PUT/GET access under Protection & Security > Connection"
                + " mechanisms, and download the hardware configuration. Data blocks must not have"
                + " optimized block access: read those by OPC UA, with opc.tcp:// in place of s7://."
                + " Check the rack and slot too.")
        : ofService(error);
  }

  public static S7Exception ofService(int error) {
    return refusal(
        error,
        switch (error) {
          case NOT_AVAILABLE -> "It does not offer this service; an S7-1200 or 1500 offers few.";
          case TOO_LARGE -> "It takes it as malformed or too large. Try a smaller pdu option.";
          case 0xD241, 0xD602 -> "Its protection level forbids it. Give the CPU full access.";
          case 0xD209, NO_BLOCKS -> "It has no such block.";
          case NO_SUCH_LIST, 0xD402 -> "It has no such status list. Check the id and the index.";
          default ->
              meansBusy(error)
                  ? "It has no resources left. Close other connections, or try jobs=1."
                  : "Look at its diagnostic buffer.";
        });
  }

  private static S7Exception refusal(int error, String advice) {
    return new S7Exception(
        error, "The PLC refused the request (error 0x%04X). %s".formatted(error, advice));
  }
}
