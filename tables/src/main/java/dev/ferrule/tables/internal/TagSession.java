package dev.ferrule.tables.internal;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.ferrule.core.Point;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.internal.spi.Session;
import dev.ferrule.text.internal.Texts;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/**
 * A session whose points are a tag list's names, and any address.
 *
 * @param <A> the driver's parsed address
 */
public abstract class TagSession<A> implements Session {
  private final TagList<A> tags;

  protected TagSession(TagList<A> tags) {
    this.tags = tags;
  }

  /**
   * Gives nothing for text that is not meant as an address.
   *
   * @throws UsageException for a broken one
   */
  protected abstract Optional<Addressing.Target<A>> parse(String address);

  /** Throws {@link UsageException} for a sound address that this session cannot reach. */
  protected void requireReachable(A address) {}

  @Override
  public final CompletableFuture<List<Point>> points() {
    return completedFuture(tags.points());
  }

  @Override
  public final CompletableFuture<Optional<Point>> find(String name) {
    return completedFuture(named(name).map(Tag::point));
  }

  protected final Tag<A> tagOf(Point point) {
    return named(point.name())
        .orElseThrow(
            () ->
                new UsageException(
                    "No point is named " + Texts.quote(point.name()) + ". " + namingAdvice()));
  }

  private Optional<Tag<A>> named(String name) {
    Optional<Tag<A>> found =
        tags.find(name).or(() -> parse(name).map(target -> bare(name, target)));
    found.map(Tag::address).ifPresent(this::requireReachable);
    return found;
  }

  private Tag<A> bare(String name, Addressing.Target<A> target) {
    return Tag.of(new Point(name, target.type(), target.access()), target.address());
  }
}
