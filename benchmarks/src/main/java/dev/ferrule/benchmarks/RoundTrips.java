package dev.ferrule.benchmarks;

import static java.util.Objects.requireNonNull;

import com.digitalpetri.modbus.client.ModbusTcpClient;
import com.digitalpetri.modbus.pdu.ReadHoldingRegistersRequest;
import com.digitalpetri.modbus.tcp.client.NettyTcpClientTransport;
import com.ghgande.j2mod.modbus.facade.ModbusTCPMaster;
import dev.ferrule.modbus.ModbusClient;
import dev.ferrule.testkit.Peer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.plc4x.java.api.PlcConnection;
import org.apache.plc4x.java.api.PlcDriverManager;
import org.apache.plc4x.java.api.messages.PlcReadRequest;

/**
 * Reads of 100 registers over one loopback connection to a libmodbus server, the clients taking
 * turns.
 */
final class RoundTrips {
  private static final String HOST = "127.0.0.1";
  private static final int COUNT = 100;

  /** Connects, reads for the set time, disconnects, and gives reads a second. */
  private interface Client {
    double rate() throws Exception;
  }

  private final int port;
  private final double seconds;

  private RoundTrips(int port, double seconds) {
    this.port = port;
    this.seconds = seconds;
  }

  static void compare(Report report) throws Exception {
    String peer = Processes.compile("libmodbus_peer", "-lmodbus");
    try (Peer server = Peer.start(peer, "serve")) {
      RoundTrips run =
          new RoundTrips(
              Integer.parseInt(server.awaitLine("ready ").substring("ready ".length())),
              report.choose(1, 2));
      Map<String, Client> clients = new LinkedHashMap<>();
      clients.put(
          "libmodbus",
          () ->
              Double.parseDouble(
                  Peer.run(peer, "read", String.valueOf(run.port), String.valueOf(run.seconds))));
      clients.put("chained", () -> run.chained(1));
      clients.put("pipelined", () -> run.chained(8));
      clients.put("blocking", run::blocking);
      clients.put("j2mod", run::j2mod);
      clients.put("digitalpetri", run::digitalpetri);
      clients.put("plc4x", run::plc4x);
      Map<String, Double> rates = inTurns(clients, report.choose(2, 3), report.choose(3, 7));
      rates.forEach((name, rate) -> report.figure(name, rate, "reads/s"));
      for (String label :
          List.of(
              "chained/libmodbus",
              "blocking/digitalpetri",
              "blocking/plc4x",
              "blocking/j2mod",
              "pipelined/libmodbus")) {
        String[] names = label.split("/", 2);
        report.ratio(
            label, requireNonNull(rates.get(names[0])) / requireNonNull(rates.get(names[1])));
      }
      double heap = Processes.liveMegabytes();
      double longRun = new RoundTrips(run.port, 10 * run.seconds).blocking();
      report.growth("time", 1 / requireNonNull(rates.get("blocking")), 10 / longRun);
      report.growth("memory", heap, Processes.liveMegabytes());
    }
  }

  private static Map<String, Double> inTurns(Map<String, Client> clients, int warmUps, int rounds)
      throws Exception {
    Map<String, List<Double>> samples = new LinkedHashMap<>();
    for (int round = 0; round < warmUps + rounds; round++) {
      for (Map.Entry<String, Client> client : clients.entrySet()) {
        samples
            .computeIfAbsent(client.getKey(), name -> new ArrayList<>())
            .add(client.getValue().rate());
      }
    }
    Map<String, Double> medians = new LinkedHashMap<>();
    samples.forEach(
        (name, rates) -> medians.put(name, Report.median(rates.subList(warmUps, rates.size()))));
    return medians;
  }

  private double chained(int inFlight) {
    try (ModbusClient client =
        ModbusClient.open("modbus://" + HOST + ":" + port + "?pipeline=" + inFlight)) {
      client.readHoldingRegisters(0, COUNT);
      double start = Processes.seconds();
      List<CompletableFuture<Long>> chains =
          Stream.generate(CompletableFuture<Long>::new).limit(inFlight).toList();
      chains.forEach(done -> chain(client, 1, start + seconds, done));
      return chains.stream().mapToLong(CompletableFuture::join).sum()
          / (Processes.seconds() - start);
    }
  }

  private static void chain(
      ModbusClient client, long reads, double end, CompletableFuture<Long> done) {
    client
        .readHoldingRegistersAsync(0, COUNT)
        .whenComplete(
            (registers, failure) -> {
              if (failure != null || registers[COUNT - 1] != COUNT - 1) {
                done.completeExceptionally(new IllegalStateException("A read went wrong", failure));
              } else if (Processes.seconds() < end) {
                chain(client, reads + 1, end, done);
              } else {
                done.complete(reads);
              }
            });
  }

  private double blocking() throws Exception {
    try (ModbusClient client = ModbusClient.open("modbus://" + HOST + ":" + port)) {
      return repeat(() -> client.readHoldingRegisters(0, COUNT)[COUNT - 1]);
    }
  }

  private double j2mod() throws Exception {
    ModbusTCPMaster master = new ModbusTCPMaster(HOST, port);
    master.connect();
    try {
      return repeat(() -> master.readMultipleRegisters(1, 0, COUNT)[COUNT - 1].getValue());
    } finally {
      master.disconnect();
    }
  }

  private double digitalpetri() throws Exception {
    ModbusTcpClient client =
        ModbusTcpClient.create(
            NettyTcpClientTransport.create(config -> config.setHostname(HOST).setPort(port)));
    client.connect();
    try {
      return repeat(
          () ->
              (int)
                  client.readHoldingRegisters(1, new ReadHoldingRegistersRequest(0, COUNT))
                      .registers()[2 * COUNT - 1]);
    } finally {
      client.disconnect();
    }
  }

  @SuppressWarnings("try") // Its close may throw anything.
  private double plc4x() throws Exception {
    try (PlcConnection connection =
        PlcDriverManager.getDefault()
            .getConnectionManager()
            .getConnection("modbus-tcp://" + HOST + ":" + port)) {
      PlcReadRequest request =
          connection
              .readRequestBuilder()
              .addTagAddress("all", "holding-register:1:UINT[" + COUNT + "]")
              .build();
      return repeat(() -> request.execute().get(10, TimeUnit.SECONDS).getInteger("all", COUNT - 1));
    }
  }

  private double repeat(Callable<Integer> readLastRegister) throws Exception {
    readLastRegister.call();
    double start = Processes.seconds();
    long reads = 0;
    for (; Processes.seconds() < start + seconds; reads++) {
      Report.check(readLastRegister.call() == COUNT - 1, "A read went wrong");
    }
    return reads / (Processes.seconds() - start);
  }
}
