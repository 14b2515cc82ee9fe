package io.saddlestream.kafka;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import io.saddlestream.config.ConfigException;
import io.saddlestream.job.LocalCluster;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.flink.api.common.JobID;
import org.apache.flink.runtime.checkpoint.Checkpoints;
import org.apache.flink.util.FileUtils;

/** {@code state.dir} of a job in this JVM, held against other processes. */
final class StateDirectory implements AutoCloseable {
  /** What Flink names a job's checkpoints, and the savepoint of its stop. */
  private static final String OF_A_RUN = "[0-9a-f]{32}|savepoint-[0-9a-f]{6}-[0-9a-f]{12}";

  private static final long LEAST_FREE_BYTES = 16 << 20;

  private final Path root;
  private final FileChannel lock;

  private StateDirectory(Path root, FileChannel lock) {
    this.root = root;
    this.lock = lock;
  }

  static StateDirectory open(String dir) throws IOException {
    if (dir.contains("://")) {
      throw new ConfigException("state.dir must be a local directory, except on a Flink cluster");
    }
    Path root = Path.of(dir).toAbsolutePath().normalize();
    FileChannel lock;
    try {
      Files.createDirectories(root.resolve("checkpoints"));
      lock = FileChannel.open(root.resolve("lock"), CREATE, WRITE);
    } catch (FileSystemException e) {
      throw new IOException(
          fullDisk(root).orElse("state.dir, " + root + ", is not a directory that can be written"),
          e);
    }
    if (!acquire(lock)) {
      lock.close();
      throw new IOException("state.dir, " + root + ", is in use by another run");
    }
    var directory = new StateDirectory(root, lock);
    // A killed run leaves its working copy of the state behind.
    FileUtils.deleteDirectory(directory.scratch().toFile());
    Files.createDirectories(directory.scratch());
    return directory;
  }

  private static boolean acquire(FileChannel lock) throws IOException {
    try {
      return lock.tryLock() != null;
    } catch (OverlappingFileLockException heldByThisJvm) {
      return false;
    }
  }

  /** Says so if the disk of this folder has next to no room. */
  static Optional<String> fullDisk(Path dir) {
    long free = dir.toFile().getUsableSpace();
    return free < LEAST_FREE_BYTES && Files.exists(dir)
        ? Optional.of(
            "the disk of state.dir is full: %s has %d KiB left".formatted(dir, free >> 10))
        : Optional.empty();
  }

  Path checkpoints() {
    return root.resolve("checkpoints");
  }

  Path brokerLog() {
    return root.resolve("kafka");
  }

  Path scratch() {
    return root.resolve("flink-scratch");
  }

  /** The complete checkpoint or savepoint with the highest number; the clock has no say. */
  Optional<Path> newest() throws IOException {
    List<Path> found;
    try (Stream<Path> files =
        Files.find(checkpoints(), 3, (file, attributes) -> file.endsWith("_metadata"))) {
      found = files.toList();
    }
    Optional<Path> newest = Optional.empty();
    long highest = -1;
    for (Path metadata : found) {
      long number = number(metadata);
      if (number > highest) {
        highest = number;
        newest = Optional.ofNullable(metadata.getParent());
      }
    }
    return newest;
  }

  /** An older checkpoint is no way out of a damaged one: it would repeat estimates. */
  private static long number(Path metadata) throws IOException {
    try (var in = new DataInputStream(new BufferedInputStream(Files.newInputStream(metadata)))) {
      String pointer = "file:" + metadata.getParent();
      return Checkpoints.loadCheckpointMetadata(in, StateDirectory.class.getClassLoader(), pointer)
          .getCheckpointId();
    } catch (IOException | RuntimeException e) {
      throw new IOException(
          "the checkpoint %s cannot be read (%s); remove it to start from an older one or anew"
              .formatted(metadata.getParent(), LocalCluster.describe(e)),
          e);
    }
  }

  /** Deletes what earlier runs left, once this job has a checkpoint that owes them nothing. */
  void keepOnly(JobID job) throws IOException {
    try (Stream<Path> entries = Files.list(checkpoints())) {
      for (Path entry : entries.toList()) {
        String name = entry.getFileName().toString();
        if (name.matches(OF_A_RUN) && !name.equals(job.toHexString())) {
          FileUtils.deleteDirectory(entry.toFile());
        }
      }
    }
  }

  @Override
  public void close() throws IOException {
    FileUtils.deleteDirectoryQuietly(scratch().toFile());
    lock.close();
  }
}
