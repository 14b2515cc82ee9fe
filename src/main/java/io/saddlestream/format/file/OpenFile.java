package io.saddlestream.format.file;

import io.saddlestream.format.file.source.DataFile;
import io.saddlestream.format.file.source.Entry;
import io.saddlestream.format.file.source.Findings;
import io.saddlestream.format.file.source.Layout;
import io.saddlestream.format.file.source.Source;
import java.io.IOException;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** A file as {@link DataFiles} opens it: its records, and what reading it has shown. */
public final class OpenFile implements DataFile {
  private final DataFile records;
  private final Source source;
  private final Iterator<Entry> refused;
  private final String feed;

  OpenFile(DataFile records, Source source) {
    this.records = records;
    this.source = source;
    feed = source.feed();
    refused = source.findings().refused.iterator();
  }

  /** The feed of its records that name none. */
  public String feed() {
    return feed;
  }

  public Findings findings() {
    return source.findings();
  }

  @Override
  public Layout layout() {
    return records.layout();
  }

  @Override
  public @Nullable Entry next() throws IOException {
    return refused.hasNext() ? refused.next() : records.next();
  }

  @Override
  public void close() throws IOException {
    records.close();
  }
}
