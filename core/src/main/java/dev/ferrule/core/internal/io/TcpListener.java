package dev.ferrule.core.internal.io;

import dev.ferrule.core.UsageException;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOption;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/** A listening socket, bound to its endpoint's host alone. */
final class TcpListener implements Listener {
  private final Endpoint.Tcp wanted;
  private final NettyLoop loop;
  private final int maxClients;
  private final Function<Connection, Receiver> accepted;
  private final Set<Connection> clients = new HashSet<>();
  private final Channel socket;
  private boolean closed;

  TcpListener(
      Endpoint.Tcp wanted,
      NettyLoop loop,
      int maxClients,
      Function<Connection, Receiver> accepted) {
    this.wanted = wanted;
    this.loop = loop;
    this.maxClients = maxClients;
    this.accepted = accepted;
    ChannelFuture bound =
        new ServerBootstrap()
            .group(loop.events())
            .channel(NioServerSocketChannel.class)
            .option(ChannelOption.SO_REUSEADDR, true)
            .childOption(ChannelOption.SO_KEEPALIVE, true)
            .childHandler(new Greeter())
            .bind(new InetSocketAddress(wanted.host(), wanted.port()))
            .awaitUninterruptibly();
    if (!bound.isSuccess()) {
      throw new UsageException(
          "Cannot listen on "
              + wanted
              + ": "
              + Failures.rootMessage(bound.cause())
              + ". Give an address of this machine and a free port above 1023, or port 0 for any.",
          bound.cause());
    }
    this.socket = bound.channel();
  }

  @Override
  public Loop loop() {
    return loop;
  }

  @Override
  public Endpoint endpoint() {
    return new Endpoint.Tcp(
        wanted.host(), ((InetSocketAddress) socket.localAddress()).getPort(), wanted.tls());
  }

  @Override
  public void close() {
    loop.finish(
        () -> {
          closed = true;
          socket.close();
          List.copyOf(clients).forEach(Connection::close);
        });
    if (loop.mayBlock()) {
      // The port is free only once the selector has run again.
      loop.await(loop.after(Duration.ofMillis(1)));
    }
  }

  @ChannelHandler.Sharable
  private final class Greeter extends ChannelInboundHandlerAdapter {
    @Override
    public void channelActive(ChannelHandlerContext context) {
      Channel channel = context.channel();
      context.pipeline().remove(this);
      if (closed || clients.size() >= maxClients) {
        channel.close();
        return;
      }
      TcpConnection connection = new TcpConnection(channel, loop, true);
      clients.add(connection);
      channel.closeFuture().addListener(done -> clients.remove(connection));
      if (wanted.tls() != null) {
        connection.startTls(wanted.tls());
      }
      connection.handTo(accepted);
    }
  }
}
