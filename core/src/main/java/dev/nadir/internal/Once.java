package dev.nadir.internal;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A value that is made when it is first needed. Safe to ask for from any thread. */
public final class Once<T> {
  private final Supplier<T> maker;
  private volatile @Nullable T value;

  public Once(Supplier<T> maker) {
    this.maker = maker;
  }

  /** Two threads may both make it, to the same effect. */
  public T get() {
    T known = value;
    if (known == null) {
      known = maker.get();
      value = known;
    }
    return known;
  }
}
