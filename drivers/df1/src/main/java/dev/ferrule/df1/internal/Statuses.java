package dev.ferrule.df1.internal;

import java.util.Set;

/** STS and EXT STS in words. */
public final class Statuses {
  public static final int ILLEGAL_COMMAND = 0x10;
  public static final int BAD_ADDRESS = 0x50;
  public static final int EXTENDED = 0xF0;
  public static final int EXTENDED_NOTHING_THERE = 0x06;
  public static final int EXTENDED_PAST_THE_END = 0x0A;
  public static final int EXTENDED_WRONG_TYPE = 0x17;

  private static final Set<Integer> ABSENT = Set.of(0x02, 0x04, 0x05, 0x07, 0x30);
  private static final Set<Integer> BUSY = Set.of(0x01, 0x90, 0xA0, 0xC0);
  private static final Set<Integer> FAULTS = Set.of(0x08, 0x40);
  private static final Set<Integer> EXTENDED_FAULTS =
      Set.of(0x14, 0x16, 0x18, 0x1F, 0x22, 0x23, 0x24);
  private static final Set<Integer> EXTENDED_ABOUT_ADDRESS =
      Set.of(0x01, 0x06, 0x07, 0x09, 0x0A, 0x11, 0x12, 0x17);

  private Statuses() {}

  /** Whether a link module, not the processor, gave this status because it got no answer. */
  public static boolean meansAbsent(int status) {
    return ABSENT.contains(status);
  }

  public static boolean meansBusy(int status) {
    return BUSY.contains(status);
  }

  /**
   * Whether it reports a fault or a timeout along the way, after which a write may or may not have
   * happened.
   */
  public static boolean leavesOutcomeOpen(int status, int extended) {
    return FAULTS.contains(status) || (status == EXTENDED && EXTENDED_FAULTS.contains(extended));
  }

  /** Processors differ in what they say of a missing file or element. */
  public static boolean mayMeanBadAddress(int status, int extended) {
    return status == ILLEGAL_COMMAND
        || status == BAD_ADDRESS
        || (status == EXTENDED && EXTENDED_ABOUT_ADDRESS.contains(extended));
  }

  public static String explain(int status, int extended) {
    String advice = "See the processor's manual.";
    if (mayMeanBadAddress(status, extended)) {
      advice =
          "Check that the file exists, is of this type and is long enough, and that max-bytes suits the processor.";
    } else if (meansAbsent(status)) {
      advice = "Check node=, and the link behind the interface module.";
    } else if (meansBusy(status)) {
      advice = "Try again later.";
    }
    String words =
        status == EXTENDED
            ? "%s (STS F0, EXT STS %02X)".formatted(extended(extended), extended)
            : "%s (STS %02X)"
                .formatted(status >= 0x10 ? remote(status & 0xF0) : local(status), status);
    return "The device answered: " + words + ". " + advice;
  }

  private static String local(int status) {
    return switch (status) {
      case 0x01 -> "the destination has no free buffer";
      case 0x02 -> "the destination did not acknowledge";
      case 0x03 -> "two nodes hold the token";
      case 0x04 -> "the port is disconnected";
      case 0x05 -> "the reply timed out";
      case 0x06 -> "two nodes have one address";
      case 0x07 -> "the station is offline";
      case 0x08 -> "the interface has a hardware fault";
      default -> "an unknown local error";
    };
  }

  private static String remote(int status) {
    return switch (status) {
      case ILLEGAL_COMMAND -> "illegal command or format, or a bad address";
      case 0x20 -> "the processor will not communicate";
      case 0x30 -> "the processor is missing or shut down";
      case 0x40 -> "the processor has a hardware fault";
      case BAD_ADDRESS -> "a bad address, or protected memory";
      case 0x60 -> "command protection forbids it";
      case 0x70 -> "the processor is in program mode";
      case 0x80 -> "the compatibility file is missing";
      case 0x90 -> "the processor cannot buffer the command";
      case 0xA0, 0xC0 -> "the processor's buffer is full";
      case 0xB0 -> "a download is under way";
      default -> "an unknown remote error";
    };
  }

  private static String extended(int code) {
    return switch (code) {
      case 0x01 -> "a field has an illegal value";
      case 0x02 -> "the address has too few levels";
      case 0x03 -> "the address has too many levels";
      case 0x04 -> "the symbol is unknown";
      case 0x05 -> "the symbol is malformed";
      case EXTENDED_NOTHING_THERE -> "the address points at nothing usable";
      case 0x07 -> "the file has the wrong size";
      case 0x08 -> "the situation changed meanwhile";
      case 0x09 -> "the data or the file is too large";
      case EXTENDED_PAST_THE_END -> "the address and size run past the end";
      case 0x0B -> "access is denied for lack of privilege";
      case 0x0C -> "the resource is not available";
      case 0x0D -> "the resource is available already";
      case 0x0E -> "the command cannot be carried out";
      case 0x0F -> "the histogram overflowed";
      case 0x10 -> "there is no access";
      case 0x11 -> "the data type is illegal";
      case 0x12 -> "a parameter or the data is invalid";
      case 0x13 -> "the address is in a deleted area";
      case 0x14 -> "it failed for an unknown reason";
      case 0x15 -> "the data could not be converted";
      case 0x16 -> "the rack adapter cannot be reached";
      case EXTENDED_WRONG_TYPE -> "the type does not match";
      case 0x18 -> "a module's response was not valid";
      case 0x19 -> "the label is a duplicate";
      case 0x1A -> "another node has the file open";
      case 0x1B -> "another node owns the program";
      case 0x1E -> "the element is protected";
      case 0x1F -> "there is a passing internal problem";
      case 0x22 -> "a remote rack has a fault";
      case 0x23 -> "it timed out";
      default -> "an unknown error";
    };
  }
}
