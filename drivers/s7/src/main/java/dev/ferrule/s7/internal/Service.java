package dev.ferrule.s7.internal;

import dev.ferrule.s7.internal.frames.Continuation;
import dev.ferrule.s7.internal.frames.ServiceParameter;
import java.util.Optional;
import java.util.stream.Stream;

/** The user data services that Ferrule speaks. */
public enum Service {
  COUNT_BLOCKS(3, 1),
  LIST_BLOCKS(3, 2),
  READ_SZL(4, 1),
  READ_CLOCK(7, 1);

  public static final int PUSH = 0;
  public static final int REQUEST = 4;
  public static final int REPLY = 8;

  private static final int FIRST = 0x11;
  private static final int FURTHER = 0x12;

  private final int group;
  private final int subfunction;

  Service(int group, int subfunction) {
    this.group = group;
    this.subfunction = subfunction;
  }

  public static Optional<Service> of(ServiceParameter parameter) {
    return Stream.of(values())
        .filter(
            service ->
                service.group == parameter.group()
                    && service.subfunction == parameter.subfunction())
        .findFirst();
  }

  public ServiceParameter request() {
    return new ServiceParameter(FIRST, REQUEST, group, subfunction, 0, null, new byte[0]);
  }

  /** The reply to a request or, to a part of a long reply, the request for the next. */
  public static ServiceParameter answering(
      ServiceParameter other, int sequence, Continuation continuation) {
    int direction = other.direction() == REQUEST ? REPLY : REQUEST;
    return new ServiceParameter(
        FURTHER,
        direction,
        other.group(),
        other.subfunction(),
        sequence,
        continuation,
        new byte[0]);
  }
}
