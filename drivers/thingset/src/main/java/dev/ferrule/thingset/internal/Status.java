package dev.ferrule.thingset.internal;

import dev.ferrule.core.WriteException;
import dev.ferrule.core.internal.Futures;
import dev.ferrule.text.internal.Texts;
import dev.ferrule.thingset.ThingSetException;
import java.util.Arrays;
import java.util.Optional;

/** The statuses that have a meaning. Those of v0.2 are below 0x80, all later ones from there up. */
public enum Status {
  SUCCESS(0, "Success"),
  PARTIAL_SUCCESS(1, "Partial Success", "Read the values to see which were changed."),
  GENERAL_ERROR(32, "General Error"),
  UNKNOWN_FUNCTION(33, "Unknown function", "The firmware lacks it."),
  UNKNOWN_OBJECT(34, "Unknown data object", "Names are case-sensitive; browse lists them."),
  WRONG_FORMAT(35, "Wrong format", "Check the value's type and range, or try the other mode."),
  WRONG_TYPE(36, "Wrong data type", "Give a value of the kind that it reads as."),
  BUSY(37, "Device busy", "Try later."),
  ACCESS_DENIED(38, "Access denied", "It is read-only, or needs password=."),
  REQUEST_TOO_LONG(39, "Request too long", "Send less at once."),
  RESPONSE_TOO_LONG(40, "Response too long", "Ask for less at once."),
  INVALID_VALUE(41, "Invalid value", "Check its range or length."),
  WRONG_CATEGORY(42, "Wrong category", "Check the category, and that the device has a text mode."),
  WRONG_PASSWORD(43, "Wrong password", "Check password=."),
  UNSUPPORTED_REQUEST(44, "Unsupported request", "The firmware lacks it."),

  CREATED(0x81, "Created"),
  DELETED(0x82, "Deleted"),
  CHANGED(0x84, "Changed"),
  CONTENT(0x85, "Content"),
  BAD_REQUEST(0xA0, "Bad request", "Check the path and the values."),
  UNAUTHORIZED(0xA1, "Authentication needed", "Give password= for a high enough level."),
  FORBIDDEN(0xA3, "Forbidden", "No level may do that."),
  NOT_FOUND(0xA4, "Not found", "Names are case-sensitive; browse lists them."),
  METHOD_NOT_ALLOWED(0xA5, "Method not allowed", "Check what kind of object it is."),
  INCOMPLETE(0xA8, "Request incomplete"),
  CONFLICT(0xA9, "Conflict", "Check the settings that it depends on."),
  REQUEST_TOO_LARGE(0xAD, "Request too large", "Send less, or a shorter value."),
  UNSUPPORTED_FORMAT(0xAF, "Unsupported format", "Check the value's type and range."),
  INTERNAL_ERROR(0xC0, "Internal error"),
  NOT_IMPLEMENTED(0xC1, "Not implemented", "The firmware lacks it."),
  GATEWAY_TIMEOUT(0xC4, "Gateway timeout", "Check the node's id, and that it is on."),
  NOT_A_GATEWAY(0xC5, "Not a gateway", "Leave out node= and the path's leading slash."),
  RESPONSE_TOO_LARGE(0xE1, "Response too large", "Ask for less at once.");

  /** What binary mode adds to a status of v0.2. */
  public static final int V02_BINARY_OFFSET = 0x80;

  /**
   * The text that Ferrule's own server sends with {@link #NOT_FOUND}, by which the client
   * recognises it.
   */
  public static final String NO_SUCH_ENDPOINT = "No such endpoint";

  private static final String LOOK_IT_UP = "See the device's manual.";

  private final int code;
  private final String meaning;
  private final String advice;

  Status(int code, String meaning) {
    this(code, meaning, LOOK_IT_UP);
  }

  Status(int code, String meaning, String advice) {
    this.code = code;
    this.meaning = meaning;
    this.advice = advice;
  }

  public int code() {
    return code;
  }

  public ThingSetException refusal() {
    return refusal("");
  }

  public ThingSetException refusal(String detail) {
    return new ThingSetException(code, detail);
  }

  /** Whether a failure is the device's answer with this status. */
  public boolean caused(Throwable failure) {
    Throwable cause = Futures.cause(failure);
    return (cause instanceof WriteException ? cause.getCause() : cause)
            instanceof ThingSetException refusal
        && refusal.code() == code;
  }

  public static boolean asksForLogin(Throwable failure) {
    return ACCESS_DENIED.caused(failure) || UNAUTHORIZED.caused(failure);
  }

  public static boolean isV02(int code) {
    return code < V02_BINARY_OFFSET;
  }

  public static boolean isSuccess(int code) {
    return code % V02_BINARY_OFFSET < GENERAL_ERROR.code;
  }

  public static String meaningOf(int code) {
    return of(code).map(status -> status.meaning).orElse("Unknown status");
  }

  public static String explain(int code, String detail) {
    return "The device answered '%s' (status %s)%s. %s"
        .formatted(
            meaningOf(code),
            isV02(code) ? String.valueOf(code) : "%02X".formatted(code),
            detail.isEmpty() ? "" : ": " + Texts.printable(Texts.clip(detail, 200)),
            of(code).map(status -> status.advice).orElse(LOOK_IT_UP));
  }

  private static Optional<Status> of(int code) {
    return Arrays.stream(values()).filter(status -> status.code == code).findFirst();
  }
}
