package dev.ferrule.influx.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.ferrule.core.internal.io.Failures;
import dev.ferrule.core.internal.value.Durations;
import dev.ferrule.history.internal.StoredReading;
import dev.ferrule.output.internal.Destination;
import dev.ferrule.output.internal.Receipt;
import dev.ferrule.text.internal.Texts;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.ConnectException;
import java.net.http.HttpClient;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.Deflater;
import java.util.zip.GZIPOutputStream;

/**
 * Posts batches of lines. Sending a line twice does no harm, since it names its own time; so a
 * batch that is refused is halved until the lines at fault stand alone.
 */
final class InfluxDestination implements Destination {
  private static final int LINES_OF_A_REQUEST = 5000;
  private static final int BATCH = 8 * LINES_OF_A_REQUEST;
  private static final int MOST_OPEN_REQUESTS = 2;
  private static final Duration TIMEOUT = Duration.ofSeconds(30);
  private static final int MAX_ANSWER_BYTES = 2048;
  private static final int TOO_LARGE = 413;

  /**
   * Tells a refusal of lines by its text. A wrong database or organization gets the same status,
   * and must not drop any reading.
   */
  private static final Pattern ABOUT_LINES =
      Pattern.compile(
          "(?i)partial write|pars(e|ing) (.* )?line|unable to parse|cannot (parse|unmarshal)|field type|retention policy lower|beyond retention|line protocol|\\bline \\d");

  private static final Pattern DROPPED = Pattern.compile("dropped=(\\d{1,9})\\b");

  private record Answer(int status, String text) {}

  /** Speed matters more than the last few bytes. */
  private static final class FastGzip extends GZIPOutputStream {
    FastGzip(OutputStream out) throws IOException {
      super(out, 1 << 16);
      def.setLevel(Deflater.BEST_SPEED);
    }
  }

  private final InfluxConfig config;
  private final HttpClient client;

  /**
   * VictoriaMetrics stores any text as 0. The word "good" would there be a series of zeros beside
   * each real one, and double the server's work.
   */
  private boolean serverKeepsText = true;

  InfluxDestination(InfluxConfig config) {
    this.config = config;
    this.client = config.server().client();
  }

  @Override
  public int room(long lastSent, int unanswered) {
    return unanswered == 0 ? BATCH : 0;
  }

  /** A backlog goes in requests that overlap, so that neither side waits for the other. */
  @Override
  public List<CompletableFuture<Receipt>> send(List<StoredReading> batch)
      throws IOException, InterruptedException {
    List<CompletableFuture<Receipt>> receipts = new ArrayList<>(batch.size());
    Deque<Request> open = new ArrayDeque<>();
    try {
      int sent = 0;
      while (receipts.size() < batch.size() && !endsInKeep(receipts)) {
        if (sent < batch.size() && open.size() < MOST_OPEN_REQUESTS) {
          int end = Math.min(batch.size(), sent + LINES_OF_A_REQUEST);
          open.addLast(new Request(batch.subList(sent, end)));
          sent = end;
        } else {
          receipts.addAll(receiptsFor(open.getFirst().lines, open.getFirst().await()));
          open.removeFirst();
        }
      }
    } finally {
      open.forEach(Request::cancel);
    }
    return receipts;
  }

  private static boolean endsInKeep(List<CompletableFuture<Receipt>> receipts) {
    return !receipts.isEmpty() && receipts.get(receipts.size() - 1).join() instanceof Receipt.Keep;
  }

  private List<CompletableFuture<Receipt>> receiptsFor(List<StoredReading> batch, Answer answer)
      throws IOException, InterruptedException {
    boolean refused =
        answer.status == TOO_LARGE
            || ((answer.status == 400 || answer.status == 422)
                && ABOUT_LINES.matcher(answer.text).find());
    String words =
        "status "
            + answer.status
            + (answer.text.isEmpty() ? "" : ", " + Texts.printable(Texts.clip(answer.text, 300)));
    if (!refused) {
      return all(
          batch,
          answer.status / 100 == 2 ? Receipt.TAKEN : new Receipt.Keep("it answered with " + words));
    }
    Matcher dropped = DROPPED.matcher(answer.text);
    if (batch.size() == 1
        || (dropped.find() && Integer.parseInt(dropped.group(1)) == batch.size())) {
      return all(batch, new Receipt.Refused("the server", "It answered with " + words + "."));
    }
    List<CompletableFuture<Receipt>> receipts =
        new ArrayList<>(send(batch.subList(0, batch.size() / 2)));
    if (!endsInKeep(receipts)) {
      receipts.addAll(send(batch.subList(batch.size() / 2, batch.size())));
    }
    return receipts;
  }

  @Override
  public String explain(String reason) {
    return "Cannot write to "
        + config
        + ": "
        + reason
        + ". Readings wait in the outbox. Check the URL and the login, and that the database or bucket exists.";
  }

  private static List<CompletableFuture<Receipt>> all(List<StoredReading> batch, Receipt receipt) {
    return Collections.nCopies(batch.size(), completedFuture(receipt));
  }

  /** A request that has been sent. */
  private final class Request {
    private final List<StoredReading> lines;
    private final ByteArrayOutputStream start = new ByteArrayOutputStream();
    private final CompletableFuture<HttpResponse<Void>> response;

    Request(List<StoredReading> lines) throws IOException {
      this.lines = lines;
      HttpRequest.Builder request =
          HttpRequest.newBuilder(config.write())
              .header("Content-Type", "text/plain; charset=utf-8")
              .header("Content-Encoding", "gzip")
              .POST(
                  HttpRequest.BodyPublishers.ofByteArray(
                      packed(LineProtocol.of(lines, serverKeepsText))));
      if (!config.authorization().isEmpty()) {
        request.header("Authorization", config.authorization());
      }
      response =
          client.sendAsync(
              request.build(),
              HttpResponse.BodyHandlers.ofByteArrayConsumer(
                  part ->
                      part.filter(bytes -> start.size() < MAX_ANSWER_BYTES)
                          .ifPresent(start::writeBytes)));
    }

    void cancel() {
      if (!response.isDone()) {
        response.cancel(true);
      }
    }

    Answer await() throws IOException, InterruptedException {
      try {
        HttpResponse<Void> answer = response.get(TIMEOUT.toSeconds(), TimeUnit.SECONDS);
        serverKeepsText = !isVictoriaMetrics(answer.headers());
        return new Answer(answer.statusCode(), start.toString(UTF_8).strip());
      } catch (ExecutionException e) {
        throw new IOException(
            e.getCause() instanceof ConnectException
                ? "no connection can be made"
                : Failures.rootMessage(e),
            e);
      } catch (TimeoutException e) {
        throw new IOException("no answer within " + Durations.format(TIMEOUT), e);
      } finally {
        cancel();
      }
    }
  }

  /** It names its host in each answer, and unlike InfluxDB no build. */
  private static boolean isVictoriaMetrics(HttpHeaders answer) {
    return answer.firstValue("X-Server-Hostname").isPresent()
        && answer.firstValue("X-Influxdb-Version").isPresent()
        && answer.firstValue("X-Influxdb-Build").isEmpty();
  }

  private static byte[] packed(String lines) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream gzip = new FastGzip(packed)) {
      gzip.write(lines.getBytes(UTF_8));
    }
    return packed.toByteArray();
  }
}
