package dev.ferrule.wire;

/** A message holds a value that its wire format cannot carry. */
public final class EncodeException extends RuntimeException {
  private final String reason;
  private String path = "";

  public EncodeException(String reason) {
    this(reason, null);
  }

  private EncodeException(String reason, @Nullable Throwable cause) {
    super(null, cause);
    this.reason = reason;
  }

  /** Locates a failure that arose in {@code field}. */
  public static EncodeException within(String field, RuntimeException failure) {
    EncodeException located =
        failure instanceof EncodeException known
            ? known
            : new EncodeException(FieldPaths.reasonOf(failure), failure);
    located.path = FieldPaths.join(field, located.path);
    return located;
  }

  /** Locates a failure that arose in an array's element. */
  public static EncodeException within(int index, RuntimeException failure) {
    return within("[" + index + "]", failure);
  }

  /** The field that failed, as in {@code payload.items[2].area}; empty for the message itself. */
  public String path() {
    return path;
  }

  /** What is wrong with the value. */
  public String reason() {
    return reason;
  }

  @Override
  public String getMessage() {
    return path.isEmpty() ? reason : path + ": " + reason;
  }
}
