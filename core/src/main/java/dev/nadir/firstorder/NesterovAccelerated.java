package dev.nadir.firstorder;

import dev.nadir.firstorder.internal.BacktrackingSteps;
import dev.nadir.function.Penalty;
import dev.nadir.function.Smooth;
import dev.nadir.kernel.Fused;
import dev.nadir.kernel.Term;
import dev.nadir.kernel.Vector;
import dev.nadir.kernel.Workspace;
import dev.nadir.solve.Iteration;
import dev.nadir.solve.ProximalMinimizer;
import dev.nadir.solve.Run;
import dev.nadir.solve.Status;
import java.util.Optional;

/**
 * Nesterov's second method: a leading point takes long proximal steps, and the iterate follows it
 * by convex combinations. Unlike {@link Fista} it never leaves the penalty's set.
 */
public final class NesterovAccelerated extends ProximalMinimizer<NesterovAccelerated> {
  private static final Fused BETWEEN =
      Fused.define(
          f -> {
            Term out = f.vector(), from = f.vector(), to = f.vector();
            Term blend = to.plus(f.parameter().times(from.minus(to)));
            // The clamp keeps rounding from crossing a bound that both ends respect.
            f.store(out, blend.clamp(from.min(to), from.max(to)));
          });

  private boolean restart = true;

  private NesterovAccelerated() {}

  /** Returns the solver with restarts on. */
  public static NesterovAccelerated defaults() {
    return new NesterovAccelerated();
  }

  /**
   * Sets whether to start afresh when the momentum points uphill or the leader has come to rest.
   */
  public NesterovAccelerated restart(boolean restart) {
    return with(copy -> copy.restart = restart);
  }

  @Override
  public String id() {
    return "nesterov-accelerated";
  }

  @Override
  public Iteration begin(
      Run run, Workspace memory, Smooth smooth, Penalty penalty, double[] start) {
    return new BacktrackingSteps(run, memory, smooth, penalty, start) {
      private final Vector leader = memory.vector(x.read());
      private final Vector nextLeader = memory.vector(start.length);
      private final Vector plain = memory.vector(start.length);
      private int t = 1;

      @Override
      protected void propose() {
        double gamma = 2.0 / (t + 1);
        penalty.proxGradientStep(leader, gradient, 1 / (gamma * lipschitz), nextLeader);
        BETWEEN.on(trial, x, nextLeader).run(1 - gamma);
      }

      @Override
      public Optional<Status> step() {
        if (!backtrack()) {
          return Optional.of(Status.NON_FINITE);
        }
        penalty.proxGradientStep(y, gradient, 1 / lipschitz, plain);
        plain.addScaled(-1, y);
        double length = plain.norm2();
        accept();
        t = restart && (momentumPointsUphill() || move() < 0.1 * length) ? 1 : t + 1;
        leader.copyFrom(t == 1 ? x : nextLeader);
        BETWEEN.on(y, x, leader).run(1 - 2.0 / (t + 1));
        return measure(Math.max(length, move()));
      }
    };
  }
}
