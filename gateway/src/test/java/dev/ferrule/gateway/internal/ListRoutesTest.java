package dev.ferrule.gateway.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.ferrule.core.Ferrule;
import dev.ferrule.core.Simulator;
import dev.ferrule.core.internal.io.Network;
import dev.ferrule.fleet.internal.Settings;
import dev.ferrule.testkit.RecordedLog;
import dev.ferrule.text.SourceFile;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Searching, ordering and paging across devices. */
class ListRoutesTest {
  private static Simulator meter;
  private static Gateway gateway;

  @BeforeAll
  static void start() {
    meter = Ferrule.simulate("modbus://127.0.0.1:0?schema=builtin:meter&timeout=30s");
    String yaml =
        """
        devices:
          - { name: hall, uri: '%1$s', points: [grid/Power, grid/Energy] }
          - { name: lab, uri: '%1$s', points: [grid/Power, limits/*] }
          - { name: yard, uri: 'modbus://127.0.0.1:1?schema=builtin:meter', points: grid/Power }
        alarms:
          - { name: Importing, when: '{hall/grid/Power} > 0' }
          - { name: Yard, when: '{yard/grid/Power} > 0' }
          - { name: Exporting, when: '{hall/grid/Power} < 0' }
        data: ':memory:'
        http: { port: 0 }
        """
            .formatted(meter.uri());
    gateway =
        Gateway.open(
                () -> SourceFile.of("g.yaml", yaml),
                new Settings(Path.of(""), name -> null),
                Network.system(),
                new RecordedLog())
            .start();
    await()
        .atMost(Duration.ofMinutes(1))
        .until(
            () -> get("healthz").body(),
            body ->
                body.contains("{\"clear\":1,\"set\":1,\"unknown\":1}")
                    && body.contains("{\"degraded\":1,\"ok\":2,\"unreachable\":1}"));
  }

  @AfterAll
  static void stop() {
    gateway.close();
    meter.close();
  }

  private static HttpResponse<String> get(String route) throws IOException, InterruptedException {
    URI uri = URI.create(gateway.address().orElseThrow() + route);
    return HttpClient.newHttpClient()
        .send(HttpRequest.newBuilder(uri).build(), HttpResponse.BodyHandlers.ofString());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          devices                          | 4 | hall lab yard alarms
          devices?order=state&limit=3      | 4 | yard alarms hall
          devices?search=energy            | 1 | hall
          devices?search=127.0.0.1:1+yard  | 1 | yard
          devices?search=127               | 0 |
          alarms?order=state               | 3 | Exporting Yard Importing
          alarms?offset=2                  | 3 | Exporting
          points?offset=1&limit=3          | 9 | hall lab lab
          points?search=POWER&offset=1     | 4 | lab lab yard
          points?search=lab/grid           | 1 | lab
          points?search=imported+hall      | 1 | hall
          points?device=lab&search=power   | 2 | lab lab
          points?point=grid/Power          | 3 | hall lab yard
          points?offset=99                 | 9 |
          """)
  void givesThePartThatIsAskedForAndTheLengthOfTheWhole(String route, String total, String names)
      throws Exception {
    HttpResponse<String> response = get("api/" + route);
    assertThat(response.headers().firstValue("Ferrule-Total")).hasValue(total);
    assertThat(
            Pattern.compile("\\{\"(?:name|device)\":\"(\\w+)")
                .matcher(response.body())
                .results()
                .map(found -> found.group(1)))
        .containsExactly(names == null ? new String[0] : names.split(" "));
  }

  @Test
  void aPointComesWithItsDescriptionAndReading() throws Exception {
    assertThat(get("api/points?search=export+limits").body())
        .contains(
            "\"max\":30",
            "\"writable\":false,\"reading\":{\"point\":\"limits/Export power\",\"value\":7.0");
    assertThat(get("api/points?device=hall&limit=1&format=csv").body())
        .matches(
            "device,point,value,unit,quality,time,error\r\nhall,grid/Power,-4200.0,W,good,[^,]+,\r\n");
  }

  @ParameterizedTest
  @CsvSource({"points?limit=-1, 400", "devices?order=name, 400", "points?device=hal, 404"})
  void refusesWhatItCannotGive(String route, int status) throws Exception {
    assertThat(get("api/" + route).statusCode()).isEqualTo(status);
  }
}
