package dev.nadir.glm;

import dev.nadir.glm.family.Datafit;
import dev.nadir.kernel.Backend;
import dev.nadir.kernel.DataMatrix;
import dev.nadir.kernel.Matrix;
import dev.nadir.kernel.Precision;
import dev.nadir.kernel.Workspace;
import dev.nadir.kernel.internal.AutoChoice;
import dev.nadir.kernel.internal.OffloadedMatrix;
import org.jspecify.annotations.Nullable;

/**
 * The features of a run, for methods that keep their vectors on the backend and for those that keep
 * them on its host. They are placed on the backend when it first needs them.
 */
public final class PlacedData {
  final boolean single;

  private final Workspace placement;
  private final DataMatrix features;

  /** For the host's vectors: in double precision, and a device's in single if it has no other. */
  private final Matrix exact;

  private final @Nullable Matrix rounded;
  private @Nullable Matrix placed;

  public PlacedData(Workspace memory, DataMatrix features) {
    this.features = features;
    placement = memory.child();
    Backend backend = memory.backend();
    single = backend.precision() == Precision.SINGLE;
    Matrix offloaded =
        AutoChoice.isDevice(backend) ? new OffloadedMatrix(backend, features, this::placed) : null;
    exact = single ? backend.host().matrix(features) : offloaded != null ? offloaded : placed();
    rounded = single ? offloaded : null;
  }

  private synchronized Matrix placed() {
    if (placed == null) {
      placed = placement.matrix(features);
    }
    return placed;
  }

  /** Returns whether the backend is another than its host. */
  boolean hasOwnVectors() {
    return single || AutoChoice.isDevice(placement.backend());
  }

  LossOracle onBackend(Problem problem, Workspace memory) {
    return new LossOracle(problem, memory, placed());
  }

  /** Returns an oracle in double precision, on the backend if that has it and else on its host. */
  public LossOracle inDouble(Problem problem, Workspace memory) {
    return single ? onHost(problem, memory) : onBackend(problem, memory);
  }

  /**
   * Returns an oracle in double precision, with its vectors on the host. That memory is the heap,
   * which needs no release.
   */
  LossOracle onHost(Problem problem, Workspace memory) {
    Workspace own = hasOwnVectors() ? new Workspace(placement.backend().host()) : memory;
    Datafit datafit = problem.family.datafit(problem.response, own);
    return problem.family.outputs() > 1
        ? new LossOracle(
            problem,
            own,
            new StackedMatrix(own.backend(), exact, problem.family.outputs()),
            datafit,
            null)
        : new LossOracle(problem, own, exact, datafit, rounded);
  }
}
