package dev.ferrule.core;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/**
 * A device refused, answered wrongly or did not answer. Drivers add subclasses with their codes.
 */
public class DeviceException extends FerruleException {
  private final Quality quality;

  public DeviceException(Quality quality, String message) {
    this(quality, message, null);
  }

  public DeviceException(Quality quality, String message, @Nullable Throwable cause) {
    super(message, cause);
    this.quality = quality;
  }

  /** What kind of failure this is, as a reading would report it. */
  public final Quality quality() {
    return quality;
  }

  @Override
  public final String getMessage() {
    return requireNonNull(super.getMessage());
  }
}
