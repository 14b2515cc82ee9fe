package io.saddlestream.operator;

import java.util.Collections;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The implementations of one interface that users' jars offer, by name. Internal. */
public final class Providers<T> {
  private record Found<T>(@Nullable ClassLoader loader, SortedMap<String, T> byName) {}

  private final Class<T> type;
  private final Function<T, String> name;
  // A search reads every jar, which is too slow for every message.
  private volatile @Nullable Found<T> last;

  public Providers(Class<T> type, Function<T, String> name) {
    this.type = type;
    this.name = name;
  }

  /** What the thread's context class loader sees, which in Flink is the job's. */
  public SortedMap<String, T> byName() {
    ClassLoader loader = Thread.currentThread().getContextClassLoader();
    Found<T> found = last;
    if (found == null || found.loader() != loader) {
      found = new Found<>(loader, search(loader));
      last = found;
    }
    return found.byName();
  }

  /** Throws IllegalArgumentException, in which {@code role} names the type, if there is none. */
  public T named(String role, String wanted) {
    SortedMap<String, T> all = byName();
    T provider = all.get(wanted);
    if (provider == null) {
      throw new IllegalArgumentException(
          "no jar on the class path provides the %s '%s'%s"
              .formatted(role, wanted, all.isEmpty() ? "" : "; there are " + all.keySet()));
    }
    return provider;
  }

  private SortedMap<String, T> search(@Nullable ClassLoader loader) {
    var byName = new TreeMap<String, T>();
    try {
      for (T provider : ServiceLoader.load(type, loader)) {
        T other = byName.put(name.apply(provider), provider);
        if (other != null) {
          throw new IllegalArgumentException(
              "%s and %s are both named '%s'"
                  .formatted(
                      other.getClass().getName(),
                      provider.getClass().getName(),
                      name.apply(provider)));
        }
      }
    } catch (ServiceConfigurationError | LinkageError e) {
      throw new IllegalArgumentException(
          "a jar's " + type.getSimpleName() + " cannot be loaded: " + e.getMessage(), e);
    }
    return Collections.unmodifiableSortedMap(byName);
  }
}
