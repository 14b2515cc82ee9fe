package io.saddlestream.format.file;

import io.saddlestream.feed.Naming;
import io.saddlestream.format.Limits;
import io.saddlestream.format.MessageReader;
import io.saddlestream.format.Words;
import io.saddlestream.format.file.container.Cfl;
import io.saddlestream.format.file.container.SparseMatrix;
import io.saddlestream.format.file.guess.KindGuess;
import io.saddlestream.format.file.guess.MissingGuess;
import io.saddlestream.format.file.scan.Frames;
import io.saddlestream.format.file.scan.KSpace;
import io.saddlestream.format.file.scan.ScanFiles;
import io.saddlestream.format.file.scan.Sinogram;
import io.saddlestream.format.file.scan.TiffFolder;
import io.saddlestream.format.file.source.BadFileException;
import io.saddlestream.format.file.source.Columns;
import io.saddlestream.format.file.source.Configured;
import io.saddlestream.format.file.source.DataFile;
import io.saddlestream.format.file.source.Entry;
import io.saddlestream.format.file.source.Input;
import io.saddlestream.format.file.source.Layout.Kind;
import io.saddlestream.format.file.source.Lines;
import io.saddlestream.format.file.source.Lines.Line;
import io.saddlestream.format.file.source.ReadOptions;
import io.saddlestream.format.file.source.ReadOptions.Axis;
import io.saddlestream.format.file.source.Sheet;
import io.saddlestream.format.file.source.Source;
import io.saddlestream.format.file.table.LaboratoryJoin;
import io.saddlestream.format.file.table.LongTable;
import io.saddlestream.format.file.table.SensorMatrix;
import io.saddlestream.format.file.table.Sheets;
import io.saddlestream.format.file.table.Table;
import io.saddlestream.format.file.table.WideTable;
import io.saddlestream.format.file.text.DelimitedText;
import io.saddlestream.format.file.text.Libsvm;
import io.saddlestream.format.file.text.MatrixMarket;
import io.saddlestream.format.file.text.MessageLines;
import io.saddlestream.format.wire.WireFormat;
import io.saddlestream.linalg.Shape;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Opens files of any kind.
 *
 * @param timed whether the messages' times matter, as they do in a stream and not in one solve
 * @param feeds what is configured for a feed, which tells what its files hold
 * @param notes hears each assumption that is made, with the flag that would change it
 */
public record DataFiles(
    ReadOptions options,
    Limits limits,
    WireFormat messages,
    boolean timed,
    Function<String, Optional<Configured>> feeds,
    Consumer<String> notes) {

  /** Opens the file with this name, or for {@code -} the standard input. */
  public OpenFile open(String file) throws IOException {
    Source source = source(file);
    if (!file.equals(Source.STDIN) && new File(file).isDirectory()) {
      return new OpenFile(TiffFolder.open(Path.of(file), checked(source)), source);
    }
    if (Cfl.isNamed(file)) {
      return new OpenFile(ScanFiles.readCfl(checked(source)), source);
    }
    return open(Input.open(source), source);
  }

  /** Reads these bytes as if they were a file with this name. */
  public OpenFile open(String name, InputStream bytes) throws IOException {
    Source source = source(name);
    return open(Input.of(bytes, source), source);
  }

  /** The same, for records that name no feed and are to go to this one. */
  DataFiles forFeed(String feed) {
    ReadOptions named = options.configured(Map.of("feed", List.of(feed)));
    return new DataFiles(named, limits, messages, timed, feeds, notes);
  }

  /** The feed of the file's records that name none. */
  String feedOf(String file) {
    return new Source(file, options, limits, timed, notes).feed();
  }

  /** Whether the file has the column that the flag gives as the target. */
  public boolean hasTarget(String file) {
    return options.target != null
        && peek(file, sheet -> sheet.namesAll(Objects.requireNonNull(options.target)).length > 0);
  }

  /**
   * Tests a table that can be read twice. Whatever is wrong with the file shows when it is opened.
   */
  boolean peek(String file, Predicate<Sheet> test) {
    if (!new File(file).isFile()) {
      return false;
    }
    try (Sheet sheet = Sheets.companion(new Source(file, options, limits, timed, note -> {}))) {
      return test.test(sheet);
    } catch (IOException noTable) {
      return false;
    }
  }

  /** The reader of the lines of JSON that files hand on unparsed. */
  public MessageReader reader() {
    return messages.reader(limits);
  }

  /** Reads one feed's messages by name, which came from this file, as a table of them. */
  OpenFile tabulate(String file, List<Entry.Parsed> values) throws IOException {
    var named = options.configured(Map.of("feed", List.of(values.get(0).message().feed())));
    named.feed = values.get(0).message().feed();
    named.timeColumn = null;
    Source source = new Source(file, named, limits, timed, notes);
    return new OpenFile(interpret(WideTable.ofValues(values, source), false), source);
  }

  private Source source(String file) {
    var plain = new Source(file, options, limits, timed, notes);
    Configured feed = feeds.apply(plain.feed()).orElse(null);
    if (feed == null) {
      return plain;
    }
    var source = new Source(file, options.configured(feed.files()), limits, timed, notes);
    source.findings().configuredNames = feed.naming().withAllTargets();
    feed.naming().missing().forEach(source.missing()::add);
    return source;
  }

  private static Source checked(Source source) throws BadFileException {
    double stddev = source.options().stddev;
    if (stddev < 0 || stddev > 1e100) {
      throw new BadFileException("--stddev must be from 0 to 1e100, not " + stddev);
    }
    return source;
  }

  private OpenFile open(Input input, Source source) throws IOException {
    try {
      DataFile scan = ScanFiles.open(input, checked(source));
      if (scan != null) {
        input.bytes().close();
        return new OpenFile(scan, source);
      }
      return new OpenFile(
          input.container() == Input.Container.TEXT
              ? openText(new Lines(input, source), source)
              : interpret(Sheets.read(input, source), input.container().isPicture(), source),
          source);
    } catch (IOException e) {
      input.bytes().close();
      throw e;
    }
  }

  private DataFile openText(Lines lines, Source source) throws IOException {
    Kind kind = source.options().kind;
    boolean unsaid = kind == null || source.options().isConfigured("as");
    if (kind == Kind.JSONL || (unsaid && MessageLines.recognises(lines, source))) {
      return MessageLines.open(lines, messages, source);
    }
    if (MatrixMarket.recognises(lines)) {
      return interpret(new Sheets.Found(null, MatrixMarket.read(lines, source)), false, source);
    }
    List<Line> head = lines.peek(20, 1 << 20);
    if (head.stream().anyMatch(line -> line.text().strip().indexOf('\0') >= 0)) {
      throw source.error("is in no format that can be read; if it is text, give its --charset");
    }
    if (kind == Kind.LIBSVM
        || (kind == null
            && (source.hasExtension("libsvm|svm|svmlight") || Libsvm.recognises(head)))) {
      return Libsvm.open(lines, source);
    }
    return interpret(DelimitedText.open(lines, kind == Kind.SIGNAL, source), false);
  }

  /** A sparse matrix is X if there is a y for it, and else the known cells of w. */
  private DataFile interpret(Sheets.Found found, boolean picture, Source source)
      throws IOException {
    ReadOptions given = source.options();
    SparseMatrix sparse = found.sparse();
    if (sparse != null && given.yFile != null) {
      return sparse.equations(Sheets.vector(source.companion(given.yFile), "readings"), source);
    }
    if (sparse != null
        && (given.kind == Kind.MATRIX
            || (given.kind == null && given.target == null && given.angles == null))) {
      source.note(
          "the entries that are not listed are gaps; with --y or another --as they are zeros");
      return SensorMatrix.read(found.whole(Double.NaN, source), Axis.COLUMNS);
    }
    return interpret(found.whole(0, source), picture);
  }

  private DataFile interpret(Sheet saved, boolean picture) throws IOException {
    Source source = saved.source();
    int own = saved.find("feed");
    Configured feed =
        feeds
            .apply(source.feed())
            .or(
                () ->
                    own == Columns.NONE
                        ? Optional.empty()
                        : feeds.apply(saved.sample().get(0).text(own)))
            .orElse(null);
    Naming naming = feed == null ? Naming.NONE : feed.naming();
    naming.missing().forEach(source.missing()::add);
    Sheet sheet = picture ? saved : LongTable.widened(saved, naming);
    boolean widened = sheet != saved;
    Sheet apart = LaboratoryJoin.isTimed(sheet) ? readings(source) : null;
    if (apart != null && LaboratoryJoin.isTimed(apart)) {
      sheet = LaboratoryJoin.joined(sheet, apart, naming.targets());
      apart = null;
    } else if (!timed || naming.columns().isEmpty()) {
      String target = source.options().target;
      sheet =
          LaboratoryJoin.folded(
              sheet,
              target != null
                  ? sheet.namesAll(target)
                  : naming.targets().stream()
                      .mapToInt(sheet::named)
                      .filter(column -> column >= 0)
                      .toArray());
    }
    return interpret(sheet, apart, picture, widened, feed);
  }

  private static DataFile interpret(
      Sheet sheet,
      @Nullable Sheet apart,
      boolean picture,
      boolean widened,
      @Nullable Configured feed)
      throws IOException {
    Source source = sheet.source();
    Naming naming = feed == null ? Naming.NONE : feed.naming();
    Shape shape = feed == null ? null : feed.model().shape();
    sheet.choose(naming);
    Kind kind = KindGuess.of(sheet, picture, widened, feed);
    if (kind == Kind.TABLE) {
      return table(
          sheet,
          apart != null || source.findings().joinedTargets > 0 ? apart : readings(source),
          feed);
    }
    if (kind == Kind.KSPACE) {
      return KSpace.open(sheet);
    }
    try (sheet) {
      return switch (kind) {
        case MATRIX -> SensorMatrix.read(sheet, shape, naming);
        case IMAGE -> Frames.image(sheet);
        case SIGNAL -> Frames.signal(sheet, shape);
        case SINOGRAM -> Sinogram.read(sheet);
        default -> throw source.error("is not text, so it cannot be read as " + kind.label());
      };
    }
  }

  /** The sheet of the readings, if they are in a file of their own. */
  private static @Nullable Sheet readings(Source source) throws IOException {
    String readings = source.options().yFile;
    if (readings == null) {
      return null;
    }
    if (source.options().isConfigured("y")) {
      source.note("y is read from " + Words.quote(readings) + ", as configured; --y names another");
    }
    Sheet apart = Sheets.companion(source.companion(readings));
    MissingGuess.learn(apart);
    return apart;
  }

  private static Table table(Sheet sheet, @Nullable Sheet apart, @Nullable Configured feed)
      throws IOException {
    try {
      return new Table(sheet, apart, feed);
    } catch (IOException e) {
      if (apart != null) {
        apart.close();
      }
      throw e;
    }
  }
}
