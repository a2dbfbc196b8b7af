package dev.ferrule.benchmarks;

import dev.ferrule.schema.internal.Schema;
import dev.ferrule.schema.internal.read.ReadPlan;
import dev.ferrule.schema.internal.read.ReadSettings;
import dev.ferrule.testkit.Folders;
import dev.ferrule.testkit.Peer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Collectors;

/** The fleet's peer: a C program that makes the same requests and decodes the same values. */
final class FleetInC {
  private static final int WARM_UP_SECONDS = 3;

  private FleetInC() {}

  /** Gives the processor seconds that one poll of one meter takes. */
  static double poll(List<Integer> ports, int seconds) throws IOException {
    String program = Processes.compile("fleet_peer");
    Path plan = Files.writeString(Folders.repository("benchmarks/target/fleet.plan"), plan(ports));
    String[] result =
        Peer.run(program, plan.toString(), String.valueOf(WARM_UP_SECONDS), String.valueOf(seconds))
            .split(" ", 2);
    long polls = Long.parseLong(result[0]);
    Report.check(polls >= 0.95 * ports.size() * seconds, "The C program missed polls");
    return Double.parseDouble(result[1]) / polls;
  }

  private static String plan(List<Integer> ports) {
    Schema schema = Schema.load(Polls.schemaFile("SDM630"));
    List<ReadPlan.Request> requests =
        ReadPlan.firstRequests(schema.fields(), ReadSettings.of(schema));
    StringJoiner plan = new StringJoiner("\n").add(String.valueOf(requests.size()));
    requests.forEach(request -> plan.add(request.range().start() + " " + request.range().count()));
    plan.add(String.valueOf(schema.fields().size()));
    for (ReadPlan.Request request : requests) {
      request
          .fields()
          .forEach(
              field ->
                  plan.add(
                      requests.indexOf(request) + " " + field.inputs().get(0).range().start()));
    }
    return plan.add(String.valueOf(ports.size()))
        .add(ports.stream().map(String::valueOf).collect(Collectors.joining(" ")))
        .toString();
  }
}
