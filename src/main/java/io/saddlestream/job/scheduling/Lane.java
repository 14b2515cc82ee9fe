package io.saddlestream.job.scheduling;

/** Where a solve runs. */
enum Lane {
  /** On the task's own thread, because a hand-over would cost as much as the solve. */
  INLINE,
  /** Beside the task, one after another. */
  BRIEF,
  /** Beside the task, in turns of one batch. */
  LONG;

  private static final long INLINE_NANOS = 2_000_000;
  private static final long BRIEF_NANOS = 50_000_000;

  /** For a solve that takes so long. */
  static Lane of(long nanos) {
    return nanos < INLINE_NANOS ? INLINE : nanos < BRIEF_NANOS ? BRIEF : LONG;
  }
}
