package dev.ferrule.mspec.internal.interpret;

import dev.ferrule.mspec.DynamicMessage;
import dev.ferrule.mspec.MessageCodec;
import dev.ferrule.mspec.internal.model.StructType;
import dev.ferrule.wire.BitReader;
import dev.ferrule.wire.BitWriter;
import dev.ferrule.wire.EncodeException;
import java.nio.ByteOrder;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;

/**
 * Valid frames of one type, the same for the same seed. Each is a draft that decodes and serializes
 * back to the same bytes. The first ones are chosen to show something new.
 */
public final class RandomFrames {
  private static final int TRIES_FOR_A_GOAL = 100;
  private static final int TRIES_FOR_A_FRAME = 5000;

  private final StructType type;
  private final TypeCodec codec;
  private final ByteOrder order;
  private final DraftContext context;
  private final List<Goal> goals;
  private final Deque<Goal> untried;
  private final Set<Goal> met = new HashSet<>();
  private String lastFailure = "";

  /** {@code codec} must be one of the interpreter's. */
  public RandomFrames(Interpreter interpreter, MessageCodec codec, ByteOrder order, long seed) {
    this.codec = (TypeCodec) codec;
    this.type = this.codec.type();
    this.order = order;
    this.context = new DraftContext(interpreter, type, new Random(seed));
    this.goals = Goal.within(type);
    this.untried = new ArrayDeque<>(goals);
  }

  /**
   * Makes one more frame.
   *
   * @throws EncodeException if no draft was valid
   */
  public byte[] next() {
    while (!untried.isEmpty()) {
      Goal goal = untried.remove();
      for (int tries = 0; tries < TRIES_FOR_A_GOAL && !met.contains(goal); tries++) {
        Optional<byte[]> frame = attempt(goal, true);
        if (frame.isPresent()) {
          return frame.get();
        }
      }
    }
    for (int tries = 0; tries < TRIES_FOR_A_FRAME; tries++) {
      Goal some = goals.get(context.random.nextInt(goals.size()));
      Optional<byte[]> frame = attempt(new Goal(some.type(), null, Goal.Kind.CASE), false);
      if (frame.isPresent()) {
        return frame.get();
      }
    }
    throw new EncodeException(
        "no valid "
            + type
            + " in "
            + TRIES_FOR_A_FRAME
            + " tries. The last failed with: "
            + lastFailure);
  }

  /** How many cases, states of optionals and boundaries there are. */
  public int goals() {
    return goals.size();
  }

  /** Those that no frame has shown so far. */
  public List<String> missed() {
    return goals.stream().filter(goal -> !met.contains(goal)).map(Goal::toString).toList();
  }

  private Optional<byte[]> attempt(Goal goal, boolean mustMeetIt) {
    context.aimAt(goal.type(), goal.wish(context.solver()));
    Set<Goal> shown = new HashSet<>();
    byte[] bytes;
    try {
      BitWriter out = new BitWriter().order(order).unchecked();
      Draft.of(context, type, codec.arguments(), 0).serialize(out);
      bytes = out.toByteArray();
      BitReader in = new BitReader(bytes).order(order);
      DynamicMessage decoded = codec.decode(in);
      in.requireNoBytesLeft();
      if (!Arrays.equals(decoded.serialize(order), bytes)) {
        throw new EncodeException("it does not serialize to the bytes that it was decoded from");
      }
      Goal.metBy(decoded, shown::add);
    } catch (RuntimeException e) {
      // A draft can lack a value that an expression needs, and then fails in any way.
      lastFailure = String.valueOf(e.getMessage());
      return Optional.empty();
    }
    if (mustMeetIt && !shown.contains(goal)) {
      return Optional.empty();
    }
    met.addAll(shown);
    return Optional.of(bytes);
  }
}
