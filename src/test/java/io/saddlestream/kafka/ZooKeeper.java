package io.saddlestream.kafka;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.flink.shaded.zookeeper3.org.apache.zookeeper.server.ServerCnxnFactory;
import org.apache.flink.shaded.zookeeper3.org.apache.zookeeper.server.ZooKeeperServer;

/** Where a new JobManager finds its predecessor's job, as it does in ConfigMaps on Kubernetes. */
final class ZooKeeper implements AutoCloseable {
  private final Path dir;
  private final ServerCnxnFactory server;

  ZooKeeper(Path dir) throws IOException, InterruptedException {
    this.dir = Files.createDirectories(dir);
    server =
        ServerCnxnFactory.createFactory(
            new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 100);
    server.startup(new ZooKeeperServer(dir.toFile(), dir.toFile(), 500));
  }

  /** The lines for Flink's configuration. */
  String options() {
    return """
        high-availability.type: zookeeper
        high-availability.storageDir: %s
        high-availability.zookeeper.quorum: 127.0.0.1:%d
        high-availability.zookeeper.client.session-timeout: 6s
        high-availability.zookeeper.client.tolerate-suspended-connections: true
        """
        .formatted(dir.resolve("jobs").toUri(), server.getLocalPort());
  }

  @Override
  public void close() {
    server.shutdown();
  }
}
