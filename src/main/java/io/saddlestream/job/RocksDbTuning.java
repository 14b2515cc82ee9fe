package io.saddlestream.job;

import java.util.Collection;
import org.apache.flink.state.rocksdb.RocksDBOptionsFactory;
import org.rocksdb.ColumnFamilyOptions;
import org.rocksdb.DBOptions;

/** What the job needs of RocksDB and Flink has no option for. */
public final class RocksDbTuning implements RocksDBOptionsFactory {
  private static final long serialVersionUID = 1;

  /**
   * Every checkpoint adds half a kilobyte to RocksDB's manifest and uploads all of it. By default
   * it starts afresh only at a gigabyte, so that checkpoints would grow for weeks.
   */
  private static final long MANIFEST_BYTES = 256 << 10;

  /**
   * Every checkpoint leaves a file, and what a compaction merges is checkpointed again. The cache
   * makes reads rare, so this can be twice RocksDB's default.
   */
  private static final int FILES_BEFORE_COMPACTION = 8;

  @Override
  public DBOptions createDBOptions(DBOptions options, Collection<AutoCloseable> handles) {
    // The task waits while a checkpoint flushes its states. Together they need fewer syncs.
    return options.setMaxManifestFileSize(MANIFEST_BYTES).setAtomicFlush(true);
  }

  @Override
  public ColumnFamilyOptions createColumnOptions(
      ColumnFamilyOptions options, Collection<AutoCloseable> handles) {
    return options.setLevel0FileNumCompactionTrigger(FILES_BEFORE_COMPACTION);
  }
}
