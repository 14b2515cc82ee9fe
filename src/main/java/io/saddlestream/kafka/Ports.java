package io.saddlestream.kafka;

import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.UnknownHostException;

/** Tries ports before a server does, whose own complaint would be a page long or only logged. */
public final class Ports {
  static final String LOOPBACK = "127.0.0.1";

  private Ports() {}

  /** Returns this port, or for 0 any free one; throws if it is taken. */
  public static int free(int port, String user) throws IOException {
    return free(LOOPBACK, port, user);
  }

  /** Likewise on another address, which must be this machine's. */
  static int free(String host, int port, String user) throws IOException {
    try (var probe = new ServerSocket(port, 1, InetAddress.getByName(host))) {
      return probe.getLocalPort();
    } catch (BindException | UnknownHostException e) {
      throw new IOException(
          "port " + port + ", for " + user + ", cannot be used: " + e.getMessage(), e);
    }
  }
}
