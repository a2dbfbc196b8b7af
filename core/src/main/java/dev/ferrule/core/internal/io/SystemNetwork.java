package dev.ferrule.core.internal.io;

import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.Function;

/** Real connections, served by a few daemon threads that start when first needed. */
final class SystemNetwork implements Network {
  private static final int MAX_LOOPS = 8;

  static final Network INSTANCE = new SystemNetwork();

  private final EventLoopGroup group =
      new MultiThreadIoEventLoopGroup(
          loopCount(), new DefaultThreadFactory("ferrule-io", true), NioIoHandler.newFactory());
  private final BlockingWork blockingWork = new BlockingWork(group, Duration.ofSeconds(10));

  private SystemNetwork() {}

  /** One for every two cores. A busier loop sleeps less often, and so spends less on each poll. */
  private static int loopCount() {
    return Math.max(1, Math.min(MAX_LOOPS, Runtime.getRuntime().availableProcessors() / 2));
  }

  @Override
  public Loop nextLoop() {
    EventLoop events = group.next();
    QuickExit.note(events);
    return new NettyLoop(events, blockingWork);
  }

  @Override
  public void connect(
      Endpoint endpoint,
      Loop loop,
      Duration timeout,
      Function<Connection, Receiver> opened,
      Consumer<String> failed) {
    if (endpoint instanceof Endpoint.Tcp tcp) {
      new TcpConnector(tcp, (NettyLoop) loop, timeout, opened, failed).start();
    } else if (endpoint instanceof Endpoint.Udp udp) {
      UdpSocket.connect(udp, (NettyLoop) loop, opened, failed);
    } else {
      SerialConnection.connect((Endpoint.Serial) endpoint, loop, opened, failed);
    }
  }

  @Override
  public Listener listen(
      Endpoint endpoint, Loop loop, int maxClients, Function<Connection, Receiver> accepted) {
    if (endpoint instanceof Endpoint.Udp udp) {
      return UdpSocket.listen(udp, (NettyLoop) loop, accepted);
    }
    return endpoint instanceof Endpoint.Tcp tcp
        ? new TcpListener(tcp, (NettyLoop) loop, maxClients, accepted)
        : SerialListener.open((Endpoint.Serial) endpoint, loop, accepted);
  }
}
