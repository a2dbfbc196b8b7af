package dev.ferrule.opcuaserver.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import dev.ferrule.core.Access;
import dev.ferrule.core.Point;
import dev.ferrule.core.Quality;
import dev.ferrule.core.Reading;
import dev.ferrule.core.Type;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.virtual.VirtualLoop;
import dev.ferrule.history.internal.History;
import dev.ferrule.history.internal.HistoryConfig;
import dev.ferrule.opcua.internal.Scalars;
import dev.ferrule.opcua.internal.Statuses;
import dev.ferrule.opcua.internal.server.PointSource;
import dev.ferrule.opcua.internal.server.ServedType;
import dev.ferrule.testkit.RecordedLog;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.encoding.DefaultEncodingContext;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryData;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadDetails;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadResult;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadAtTimeDetails;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadRawModifiedDetails;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each reading's value is the minute of its time. */
class RawHistoryTest {
  private static final Point LEVEL = new Point("Level", Type.INT32, Access.READ);

  private final VirtualLoop loop = new VirtualLoop();
  private final Instant zero = loop.now().minus(Duration.ofHours(1));
  private final History history =
      History.open(new HistoryConfig(null, Duration.ofDays(1), 32 << 20), loop, new RecordedLog());

  @BeforeEach
  void fill() {
    IntStream.of(10, 12, 13, 15, 16).forEach(minute -> store(minute, minute));
  }

  @AfterEach
  void close() {
    history.close();
  }

  private void store(int minute, int value) {
    history.add(
        "tank",
        List.of(Reading.good(LEVEL, zero.plus(Duration.ofMinutes(minute)), Value.of(value))));
    history.flush();
  }

  private DateTime time(Integer minute) {
    return minute == null
        ? DateTime.MIN_VALUE
        : Scalars.dateTime(zero.plus(Duration.ofMinutes(minute)));
  }

  private HistoryReadResult ask(HistoryReadDetails details, ByteString continuation)
      throws IOException {
    return RawHistory.read(
        history,
        "tank",
        new PointSource.HistoryQuery(
            "Level", ServedType.of(Type.INT32), details, continuation, 100));
  }

  /** All pages, with a slash between them. */
  private String read(Integer start, Integer end, int count, boolean bounds) throws IOException {
    List<String> pages = new ArrayList<>();
    ByteString continuation = ByteString.NULL_VALUE;
    do {
      HistoryReadResult page =
          ask(
              new ReadRawModifiedDetails(false, time(start), time(end), uint(count), bounds),
              continuation);
      HistoryData data =
          (HistoryData) page.getHistoryData().decode(DefaultEncodingContext.INSTANCE);
      pages.add(
          Arrays.stream(data.getDataValues())
              .map(
                  value ->
                      value.statusCode().isGood()
                          ? value.value().value().toString()
                          : Statuses.name(value.statusCode()))
              .collect(Collectors.joining(" ")));
      continuation = page.getContinuationPoint();
    } while (continuation != null && pages.size() < 20);
    return String.join(" / ", pages);
  }

  @ParameterizedTest
  @CsvSource({
    "10, 15, 0, false, 10 12 13",
    "10, 15, 0, true,  10 12 13 15",
    "11, 14, 0, true,  10 12 13 15",
    "15, 10, 0, false, 15 13 12",
    "14, 11, 0, true,  15 13 12 10",
    "9,  15, 0, true,  Bad_BoundNotFound 10 12 13 15",
    "11, 17, 0, true,  10 12 13 15 16 Bad_BoundNotFound",
    "10, 17, 2, false, 10 12 / 13 15 / 16",
    "17, 9,  2, false, 16 15 / 13 12 / 10",
    "11, 14, 1, true,  10 / 12 / 13 / 15",
    "12,   , 3, false, 12 13 15",
    "  , 15, 3, false, 15 13 12",
    "  ,   , 2, true,  16 15",
    "13,   , 0, false, 13 15 16",
    "12, 12, 0, false, 12",
    "12, 12, 0, true,  12",
    "11, 11, 0, false, ''",
    "11, 11, 0, true,  10 12"
  })
  void givesTheRangeItsBoundsAndItsPages(
      Integer start, Integer end, int count, boolean bounds, String expected) throws IOException {
    assertThat(read(start, end, count, bounds)).isEqualTo(expected);
  }

  @Test
  void aPageMayEndAmongReadingsOfOneTime() throws IOException {
    IntStream.of(1, 2, 3).forEach(value -> store(20, value));

    assertThat(read(16, 30, 2, false)).isEqualTo("16 1 / 2 3");
    assertThat(read(30, 15, 1, false)).isEqualTo("3 / 2 / 1 / 16");
  }

  @Test
  void anOutageIsABadValue() throws IOException {
    history.add(
        "tank",
        List.of(
            Reading.without(
                LEVEL, zero.plus(Duration.ofMinutes(17)), Quality.UNREACHABLE, "Off.")));
    history.flush();

    assertThat(read(16, 30, 0, false)).isEqualTo("16 Bad_NoCommunication");
  }

  @Test
  void whatCannotBeAnsweredIsRefused() throws IOException {
    ReadRawModifiedDetails fine =
        new ReadRawModifiedDetails(false, time(1), time(2), uint(0), false);

    assertThat(
            Stream.of(
                    ask(
                        new ReadRawModifiedDetails(true, time(1), time(2), uint(0), false),
                        ByteString.NULL_VALUE),
                    ask(
                        new ReadAtTimeDetails(new DateTime[] {time(1)}, true),
                        ByteString.NULL_VALUE),
                    ask(fine, ByteString.of(new byte[3])))
                .map(result -> Statuses.name(result.getStatusCode())))
        .containsExactly(
            "Bad_HistoryOperationUnsupported",
            "Bad_HistoryOperationUnsupported",
            "Bad_ContinuationPointInvalid");
  }
}
