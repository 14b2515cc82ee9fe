package io.saddlestream.solver;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Work that can pause after any product with X. How it is paused has no effect on its result. */
@FunctionalInterface
public interface Resumable<T> {
  /** Goes on for about {@code work} multiplications, at least one product; null until it ends. */
  @Nullable T advance(long work);

  /** This work, and then something quick with its result. */
  default <U> Resumable<U> map(Function<T, U> finish) {
    return work -> {
      T result = advance(work);
      return result == null ? null : finish.apply(result);
    };
  }

  /** This work, and then the work that its result leads to. */
  default <U> Resumable<U> then(Function<T, Resumable<U>> next) {
    Resumable<Resumable<U>> first = map(next);
    return new Resumable<>() {
      private @Nullable Resumable<U> second;

      @Override
      public @Nullable U advance(long work) {
        second = second == null ? first.advance(work) : second;
        return second == null ? null : second.advance(work);
      }
    };
  }

  /** Work that is done already. */
  static <T> Resumable<T> of(T result) {
    return work -> result;
  }
}
