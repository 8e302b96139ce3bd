package dev.nadir.opencl;

import dev.nadir.kernel.Backend;
import dev.nadir.kernel.BackendException;
import dev.nadir.kernel.Operand;
import dev.nadir.kernel.Scalar;
import java.util.BitSet;

/** A backend's scalars. They share one buffer, so one read fetches all that are pending. */
final class Scalars {
  private static final int CAPACITY = 8192;

  final Buffer buffer;

  private final Backend backend;
  private final Queue queue;
  private final BitSet used = new BitSet();
  private final BitSet pending = new BitSet();
  private final double[] values = new double[CAPACITY];

  Scalars(Backend backend, Queue queue) {
    this.backend = backend;
    this.queue = queue;
    buffer = queue.allocate((long) CAPACITY * queue.realBytes);
  }

  Scalar allocate() {
    synchronized (queue) {
      int slot = used.nextClearBit(0);
      if (slot == CAPACITY) {
        throw new BackendException("over " + CAPACITY + " scalars are open; close some");
      }
      Slot scalar = new Slot(slot);
      scalar.set(0);
      used.set(slot);
      return scalar;
    }
  }

  static Integer slot(Operand scalar) {
    return ((Slot) scalar).openIndex();
  }

  static void markPending(Operand scalar) {
    ((Slot) scalar).markPending();
  }

  private final class Slot implements Scalar {
    private final int index;
    private boolean closed;

    Slot(int index) {
      this.index = index;
    }

    /** After closing, the slot may be another scalar's. */
    int openIndex() {
      if (closed) {
        throw new IllegalStateException("the scalar is closed");
      }
      return index;
    }

    void markPending() {
      pending.set(index);
    }

    @Override
    public double get() {
      synchronized (queue) {
        if (pending.get(openIndex())) {
          queue.read(buffer, values, pending.length());
          pending.clear();
        }
        return values[index];
      }
    }

    @Override
    public void set(double value) {
      synchronized (queue) {
        queue.fill(buffer, openIndex(), 1, value);
        values[index] = value;
        pending.clear(index);
      }
    }

    @Override
    public Backend backend() {
      return backend;
    }

    @Override
    public void close() {
      synchronized (queue) {
        if (!closed) {
          closed = true;
          used.clear(index);
        }
      }
    }
  }
}
