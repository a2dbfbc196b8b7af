package dev.ferrule.cli.internal.release;

import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.ferrule.cli.internal.Run;
import dev.ferrule.cli.internal.Running;
import dev.ferrule.cli.internal.gateway.Servers;
import dev.ferrule.core.Ferrule;
import dev.ferrule.core.Simulator;
import dev.ferrule.testkit.Folders;
import dev.ferrule.testkit.Peer;
import dev.ferrule.testkit.Ports;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What users' scripts can depend on, found by using the product: one fact a line, with names and
 * kinds but no values. It uses only what the release had, so that {@link #main} can run on its
 * jars.
 */
final class Surface {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final String METER = "modbus://127.0.0.1:0?schema=builtin:meter&timeout=30s";
  private static final Pattern FLAG = Pattern.compile("(?m)^ {2}(?:(-\\w), | {4})(--[\\w-]+=?)");
  private static final Pattern COMMAND = Pattern.compile("(?m)^ {2}([a-z]+) {2}");

  private final SortedSet<String> facts = new TreeSet<>();
  private final Path folder;

  Surface(Path folder) {
    this.folder = folder;
  }

  /** Records a release: run it with that release's jars first on the class path. */
  public static void main(String[] args) throws Exception {
    Path out = Path.of(args[0]);
    Files.write(out.resolve("flags.txt"), fresh().flags());
    Files.write(out.resolve("outputs.txt"), fresh().outputs());
    Files.write(out.resolve("routes.txt"), fresh().routes());
    Files.write(out.resolve("topics.txt"), fresh().topics());
  }

  private static Surface fresh() throws IOException {
    return new Surface(Files.createTempDirectory("surface"));
  }

  SortedSet<String> flags() {
    flagsOf("");
    return facts;
  }

  private void flagsOf(String command) {
    String[] help =
        Run.ferrule((command + " --help").strip().split(" ", -1)).out().split("Commands:", -1);
    for (Matcher flag = FLAG.matcher(help[0]); flag.find(); ) {
      facts.add(
          "ferrule"
              + command
              + " "
              + flag.group(2)
              + (flag.group(1) == null ? "" : " " + flag.group(1)));
    }
    if (help.length > 1) {
      COMMAND
          .matcher(help[1].split("Example", -1)[0])
          .results()
          .forEach(inner -> flagsOf(command + " " + inner.group(1)));
    }
  }

  /** The exit status, JSON keys and CSV columns of the commands that print data. */
  SortedSet<String> outputs() throws IOException {
    try (Simulator meter = Ferrule.simulate(METER)) {
      for (String line :
          List.of(
              "browse|METER",
              "read|METER|grid/Power",
              "read|METER|hr:0|--guess",
              "read|METER|no such point",
              "read|CLOSED|hr:0",
              "watch|METER|grid/Power|--count=1",
              "write|METER|limits/Export power=3.5|--verify",
              "write|METER|limits/Export power=3.5|--dry-run",
              "write|CLOSED|hr:0=1",
              "call|METER|identify",
              "scan|METER|--units=1",
              "schema|check|CHILLER",
              "schema|plan|CHILLER",
              "schema|test|CHILLER",
              "mspec|check|builtin:s7",
              "mspec|decode|builtin:modbus|--type=RtuFrame|--arg=reply=true|--hex=070404436A8000C9DC",
              "mspec|decode|builtin:modbus|--type=RtuFrame|--arg=reply=true|--hex=070404436A8000C9DD")) {
        output(line, meter.uri());
      }
    }
    return facts;
  }

  private void output(String line, String meter) throws IOException {
    String name = line.replace('|', ' ');
    String arguments =
        line.replace("METER", meter)
            .replace("CLOSED", "modbus://127.0.0.1:" + Ports.free() + "?retries=0")
            .replace(
                "CHILLER",
                Folders.repository("examples/chiller/src/main/schemas/chiller.yaml").toString());
    Run json = Run.ferrule((arguments + "|--format=json").split("\\|", -1));
    facts.add(name + ": status " + json.status());
    for (String row : json.lines()) {
      keys(name + ": ", JSON.readTree(row));
    }
    columns(name, Run.ferrule((arguments + "|--format=csv").split("\\|", -1)).out());
  }

  SortedSet<String> routes() throws Exception {
    try (Simulator meter = Ferrule.simulate(METER);
        Running gateway = gateway(meter, "")) {
      String base = gateway.uri().replaceFirst("/$", "");
      String device = "/api/devices/meter";
      await()
          .until(
              () -> send(base + device + "/history?point=grid/Power", "").body().contains("good"));
      for (String request :
          List.of(
              "/api/devices|",
              device + "/points|",
              device + "/readings|",
              device + "/readings?format=csv|",
              device + "/history?point=grid/Power|",
              device + "/history?point=grid/Power&format=csv|",
              device
                  + "/history?point=grid/Power&from=2020-01-01T00:00:00Z&to=2200-01-01T00:00:00Z&buckets=9|",
              device + "/write|{'point':'limits/Export power','value':3.5}",
              device + "/write|{'point':'limits/Export power','value':'much'}",
              device + "/write|{'point':'limits/Mode','value':'Off'}",
              "/api/devices/nobody/points|",
              "/api/decoders|",
              "/api/decode|{'decoder':'Modbus TCP request','hex':'000100000006010300000001'}",
              "/healthz|",
              "/metrics|",
              "/|")) {
        route(base, request.split("\\|", -1)[0], request.split("\\|", -1)[1]);
      }
    }
    return facts;
  }

  private void route(String base, String path, String body) throws Exception {
    HttpResponse<String> response = send(base + path, body.replace('\'', '"'));
    String name = body.isEmpty() ? "GET " + path : "POST " + path + " " + body;
    String type = response.headers().firstValue("Content-Type").orElse("").replaceFirst(";.*", "");
    facts.add(name + ": " + response.statusCode() + " " + type);
    if (type.equals("application/json")) {
      keys(name + ": ", JSON.readTree(response.body()));
    } else if (type.equals("text/csv")) {
      columns(name, response.body());
    } else if (path.equals("/metrics")) {
      metrics(response.body());
    }
  }

  private void metrics(String page) {
    page.lines()
        .filter(line -> line.startsWith("ferrule_") || line.startsWith("# TYPE"))
        .forEach(
            line ->
                facts.add(
                    "metric "
                        + line.replaceAll("=\"[^\"]*\"", "").replaceFirst(" [-\\d.E]+$", "")));
  }

  SortedSet<String> topics() throws Exception {
    Servers servers = new Servers(folder, Ports.free());
    String mqtt = "mqtt: { uri: 'mqtt://127.0.0.1:" + servers.port() + "', homeAssistant: true }";
    Peer broker = servers.mosquitto("");
    try (broker;
        Simulator meter = Ferrule.simulate(METER);
        Running gateway = gateway(meter, mqtt)) {
      String base = gateway.uri().replaceFirst("/$", "");
      await().until(() -> send(base + "/metrics", "").body().contains("ferrule_mqtt_up 1"));
      try (Peer subscriber = servers.subscriber("-t # -F %t|%p")) {
        subscriber.awaitLine("ferrule/meter/grid/Power|");
        await()
            .until(
                () ->
                    subscriber.output().lines().filter(line -> line.contains("/config|")).count()
                        >= 2);
        servers.publish("ferrule/meter/limits/Export power/set", "3.5");
        subscriber.awaitLine("/result|");
        for (String line : subscriber.output().lines().toList()) {
          message(line.split("\\|", 2));
        }
      }
      route(base, "/healthz", "");
      route(base, "/metrics", "");
    }
    facts.removeIf(fact -> fact.matches("(metric|GET) .*") && !fact.contains("mqtt"));
    return facts;
  }

  private void message(String[] topicAndPayload) throws IOException {
    String payload = topicAndPayload[1];
    if (payload.startsWith("{")) {
      keys(topicAndPayload[0] + ": ", JSON.readTree(payload));
    } else {
      facts.add(topicAndPayload[0] + ": " + payload);
    }
  }

  private Running gateway(Simulator meter, String more) throws IOException {
    String file =
        """
        version: 1
        devices:
          - name: meter
            uri: %s
            points: [grid/Power]
            every: 100ms
            groups: [{ points: [limits/Export power], every: 1m, changes: true, deadband: 0.1 }]
            writable: [limits/Export power]
        http: { port: 0, bind: 127.0.0.1 }
        data: ./data
        history: { keep: 30d, maxSize: 1GB }
        %s
        """
            .formatted(meter.uri(), more);
    return Running.ferrule(
        "run", Files.writeString(folder.resolve("gateway.yaml"), file).toString());
  }

  private static HttpResponse<String> send(String url, String body) throws Exception {
    HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(url));
    if (!body.isEmpty()) {
      request
          .header("Content-Type", "application/json")
          .POST(HttpRequest.BodyPublishers.ofString(body));
    }
    return HttpClient.newHttpClient().send(request.build(), HttpResponse.BodyHandlers.ofString());
  }

  private void keys(String path, JsonNode node) {
    if (node.isObject()) {
      node.properties().forEach(member -> keys(path + "." + member.getKey(), member.getValue()));
    } else if (node.isArray()) {
      node.forEach(element -> keys(path + "[]", element));
    } else {
      facts.add(path + " " + node.getNodeType().toString().toLowerCase(Locale.ROOT));
    }
  }

  /** With their places, since scripts count columns. */
  private void columns(String name, String csv) {
    List<String> columns = new ArrayList<>();
    csv.lines().limit(1).forEach(header -> columns.addAll(List.of(header.split(",", -1))));
    for (int i = 0; i < columns.size(); i++) {
      facts.add(name + ": column " + (i + 1) + " " + columns.get(i));
    }
  }
}
