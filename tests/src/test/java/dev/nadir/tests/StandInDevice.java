package dev.nadir.tests;

import dev.nadir.kernel.Backend;
import dev.nadir.kernel.BackendException;
import dev.nadir.kernel.BackendOptions;
import dev.nadir.kernel.BackendProvider;
import dev.nadir.kernel.Backends;
import dev.nadir.kernel.Matrix;
import dev.nadir.kernel.Vector;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * The scalar backend posing as a device. It is fast only beside a host whose passes over the
 * trial's square matrix are delayed, by far more than a busy machine could make up.
 */
public final class StandInDevice implements BackendProvider {
  static final String NAME = "stand-in";

  private static final long PASS_MILLIS = 100, UPLOAD_MILLIS = 400;

  enum Behaviour {
    FAST,
    SLOW,
    SLOW_TO_UPLOAD,
    FAILS_TO_OPEN,
    WRONG,
    FAILS_IN_A_SOLVE
  }

  static volatile Behaviour behaviour = Behaviour.FAST;
  static final AtomicInteger open = new AtomicInteger();

  /** Stands between a call and the real object. */
  private interface Around {
    Object call(String method, Object[] arguments, Real real) throws Exception;
  }

  private interface Real {
    Object call() throws Exception;
  }

  private static <T> T wrapped(Class<T> type, T real, Around around) {
    return type.cast(
        Proxy.newProxyInstance(
            type.getClassLoader(),
            new Class<?>[] {type},
            (proxy, method, arguments) -> {
              try {
                return around.call(
                    method.getName(), arguments, () -> method.invoke(real, arguments));
              } catch (InvocationTargetException e) {
                throw e.getCause();
              }
            }));
  }

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public int preference(long work, BackendOptions options) {
    return 100;
  }

  @Override
  public Backend open(BackendOptions options) {
    Behaviour own = behaviour;
    if (own == Behaviour.FAILS_TO_OPEN) {
      throw new BackendException(own.name());
    }
    Backend scalar = Backends.open("scalar", options);
    Backend host =
        wrapped(
            Backend.class,
            scalar,
            (method, arguments, real) ->
                method.equals("matrix") && own != Behaviour.SLOW
                    ? delayed((Matrix) real.call())
                    : real.call());
    open.incrementAndGet();
    return wrapped(
        Backend.class,
        scalar,
        (method, arguments, real) ->
            switch (method) {
              case "name" -> NAME;
              case "description" -> own.name();
              case "host" -> host;
              case "matrix" -> place(own, (Matrix) real.call());
              case "close" -> open.decrementAndGet();
              default -> real.call();
            });
  }

  private static Matrix place(Behaviour own, Matrix matrix) throws InterruptedException {
    Thread.sleep(own == Behaviour.SLOW_TO_UPLOAD ? UPLOAD_MILLIS : 0);
    AtomicInteger calls = new AtomicInteger();
    return own == Behaviour.SLOW
        ? delayed(matrix)
        : wrapped(
            Matrix.class,
            matrix,
            (method, arguments, real) -> {
              boolean pass = method.equals("multiplyTransposed") || method.equals("loss");
              if (own == Behaviour.FAILS_IN_A_SOLVE
                  && !isTrial(matrix)
                  && pass
                  && calls.incrementAndGet() > 1) {
                throw new BackendException(own.name());
              }
              Object result = real.call();
              if (own == Behaviour.WRONG && pass) {
                ((Vector) arguments[1]).fill(0);
              }
              return result;
            });
  }

  private static boolean isTrial(Matrix matrix) {
    return matrix.rows() == matrix.columns();
  }

  private static Matrix delayed(Matrix matrix) {
    return wrapped(
        Matrix.class,
        matrix,
        (method, arguments, real) -> {
          Thread.sleep(isTrial(matrix) && method.equals("multiplyTransposed") ? PASS_MILLIS : 0);
          return real.call();
        });
  }
}
