package dev.ferrule.testkit;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Stands on loopback between clients and a server, as a network that can stall and break. */
public final class Relay implements AutoCloseable {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

  private final ServerSocket listener;
  private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();
  private volatile int target;
  private boolean stalled;

  /** Relays to the port of a URI. */
  public Relay(String uri) {
    target = portOf(uri);
    try {
      listener = new ServerSocket(0, 50, LOOPBACK);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    inBackground(this::accept);
  }

  /** The URI, with the relay's port in place of its own. */
  public String inPlaceOf(String uri) {
    return uri.replaceFirst(":" + portOf(uri), ":" + listener.getLocalPort());
  }

  /** Sends later connections to another URI's port. */
  public void redirect(String uri) {
    target = portOf(uri);
  }

  /** Holds back all bytes, in both directions, until {@link #resume}. */
  public synchronized void stall() {
    stalled = true;
  }

  public synchronized void resume() {
    stalled = false;
    notifyAll();
  }

  /** Closes the open connections; what was held back is lost. */
  public void cut() {
    sockets.forEach(this::drop);
  }

  @Override
  public void close() {
    try {
      listener.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      cut();
      resume();
    }
  }

  private void accept() {
    try {
      while (true) {
        connect(listener.accept());
      }
    } catch (IOException closed) {
      // That is how it ends.
    }
  }

  private void connect(Socket client) {
    try {
      Socket server = new Socket(LOOPBACK, target);
      sockets.addAll(List.of(client, server));
      inBackground(() -> pump(client, server));
      inBackground(() -> pump(server, client));
    } catch (IOException serverIsOff) {
      drop(client);
    }
  }

  private void pump(Socket from, Socket to) {
    byte[] buffer = new byte[8192];
    try {
      to.setTcpNoDelay(true);
      for (int count; (count = from.getInputStream().read(buffer)) >= 0; ) {
        awaitFlow();
        to.getOutputStream().write(buffer, 0, count);
      }
    } catch (IOException | InterruptedException broken) {
      // Both ends learn of it by the closing.
    }
    drop(from);
    drop(to);
  }

  private synchronized void awaitFlow() throws InterruptedException {
    while (stalled) {
      wait();
    }
  }

  private void drop(Socket socket) {
    sockets.remove(socket);
    try {
      socket.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static int portOf(String uri) {
    return Integer.parseInt(uri.replaceFirst("^[^/]*//[^/?]*:(\\d+).*", "$1"));
  }

  private static void inBackground(Runnable task) {
    Thread thread = new Thread(task, "relay");
    thread.setDaemon(true);
    thread.start();
  }
}
