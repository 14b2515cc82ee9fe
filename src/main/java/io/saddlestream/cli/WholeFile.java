package io.saddlestream.cli;

import io.saddlestream.format.file.source.BadFileException;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.List;
import java.util.UUID;
import org.apache.commons.io.FilenameUtils;
import org.apache.commons.io.function.IOConsumer;

/**
 * Writes a file beside its place and then moves it there, so that an earlier file stays until the
 * new one is whole.
 */
final class WholeFile {
  private WholeFile() {}

  static void write(Path file, IOConsumer<OutputStream> writer) throws IOException {
    make(
        file,
        draft -> {
          try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(draft))) {
            writer.accept(out);
          }
        });
  }

  /** The maker gets a path with the same extension. */
  static void make(Path file, IOConsumer<Path> maker) throws IOException {
    boolean exists = Files.exists(file);
    // A pipe or a device has no earlier content, and must stay what it is.
    if (exists
        && (!Files.isRegularFile(file)
            || List.of("/dev", "/dev/fd").contains(String.valueOf(file.getParent())))) {
      maker.accept(file);
      return;
    }
    Path place = exists ? file.toRealPath() : file;
    Path draft =
        place.resolveSibling(
            ".unfinished-" + UUID.randomUUID() + "." + FilenameUtils.getExtension(file.toString()));
    draft.toFile().deleteOnExit();
    try {
      Files.createFile(draft);
      if (exists && Files.getFileAttributeView(place, PosixFileAttributeView.class) != null) {
        Files.setPosixFilePermissions(draft, Files.getPosixFilePermissions(place));
      }
      maker.accept(draft);
      try (FileChannel written = FileChannel.open(draft, StandardOpenOption.WRITE)) {
        written.force(false);
      }
      Files.move(draft, place, StandardCopyOption.ATOMIC_MOVE);
    } catch (BadFileException e) {
      throw e;
    } catch (IOException e) {
      throw new IOException(file + " was not written: " + e.getMessage(), e);
    } finally {
      Files.deleteIfExists(draft);
    }
  }
}
