package io.saddlestream.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WholeFileTest {
  @TempDir Path dir;

  @Test
  void theEarlierFileStaysUntilTheNewOneIsWhole() throws IOException {
    Path file = Files.writeString(dir.resolve("w.csv"), "earlier");
    assertThatThrownBy(
            () ->
                WholeFile.write(
                    file,
                    out -> {
                      out.write(new byte[100_000]);
                      assertThat(file).hasContent("earlier");
                      throw new IOException("No space left on device");
                    }))
        .hasMessageContainingAll("w.csv", "No space");
    assertThat(file).hasContent("earlier");
    assertThat(dir.toFile().list()).containsExactly("w.csv");
  }

  @Test
  void aLinkAndThePermissionsStay() throws IOException {
    Path file = Files.writeString(dir.resolve("w.csv"), "earlier");
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-------"));
    Path link = Files.createSymbolicLink(dir.resolve("latest.csv"), file);
    WholeFile.write(link, out -> out.write('1'));
    assertThat(link).isSymbolicLink();
    assertThat(file).hasContent("1");
    assertThat(Files.getPosixFilePermissions(file)).hasSize(2);
  }
}
