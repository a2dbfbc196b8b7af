package dev.ferrule.broker.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ferrule.core.internal.io.Endpoint;
import dev.ferrule.testkit.RecordedLog;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Against a broker that is told what to answer. Its packets are all shorter than 128 bytes. */
class HiveMqDialerTest {
  private static final int TAKEN = 0x00;
  private static final int UNSPECIFIED = 0x80;
  private static final int IMPLEMENTATION_SPECIFIC = 0x83;
  private static final int NOT_AUTHORIZED = 0x87;
  private static final int QUOTA_EXCEEDED = 0x97;

  @Test
  void aMessageIsRefusedOnlyIfSendingItAgainCannotHelp() throws Exception {
    try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      CompletableFuture<Void> script =
          CompletableFuture.runAsync(
              () ->
                  answer(
                      server,
                      TAKEN,
                      NOT_AUTHORIZED,
                      QUOTA_EXCEEDED,
                      UNSPECIFIED,
                      IMPLEMENTATION_SPECIFIC),
              task -> new Thread(task).start());
      BrokerConfig config =
          new BrokerConfig(
              new Endpoint.Tcp("127.0.0.1", server.getLocalPort(), null),
              null,
              BrokerConfig.Version.AUTO,
              Optional.empty(),
              Optional.empty(),
              Optional.empty());
      Message message = Message.of("a", "1", false);
      try (BrokerConnection broker =
          new HiveMqConnector(config, "test").connect(message, arrived -> {})) {
        assertThat(Stream.generate(() -> broker.publish(message)).limit(5).toList())
            .map(CompletableFuture::join)
            .containsExactly(
                BrokerConnection.Answer.TAKEN,
                BrokerConnection.Answer.REFUSED,
                BrokerConnection.Answer.BUSY,
                BrokerConnection.Answer.FAILED,
                BrokerConnection.Answer.FAILED);
      }
      script.join();
    }
  }

  @Test
  void eachGatewayKeepsAClientIdOfItsOwnThatEveryBrokerTakes(@TempDir Path folder) {
    Function<String, String> idIn =
        name -> BrokerConfig.keptClientId(Optional.of(folder.resolve(name)), new RecordedLog());

    assertThat(idIn.apply("a"))
        .matches("[a-z0-9]{1,23}")
        .isEqualTo(idIn.apply("a"))
        .isNotEqualTo(idIn.apply("b"));
  }

  private static void answer(ServerSocket server, int... reasons) {
    try (Socket client = server.accept()) {
      DataInputStream in = new DataInputStream(client.getInputStream());
      packet(in);
      client.getOutputStream().write(new byte[] {0x20, 3, 0, 0, 0});
      for (int reason : reasons) {
        ByteBuffer publish = packet(in);
        int id = 2 + publish.getShort(0);
        client
            .getOutputStream()
            .write(new byte[] {0x40, 3, publish.get(id), publish.get(id + 1), (byte) reason});
      }
      packet(in);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static ByteBuffer packet(DataInputStream in) throws IOException {
    return ByteBuffer.wrap(in.readNBytes(in.readUnsignedShort() & 0xFF));
  }
}
