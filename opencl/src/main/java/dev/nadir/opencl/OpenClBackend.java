package dev.nadir.opencl;

import dev.nadir.internal.Require;
import dev.nadir.kernel.Backend;
import dev.nadir.kernel.BackendException;
import dev.nadir.kernel.BackendOptions;
import dev.nadir.kernel.BackendOptions.KernelShape;
import dev.nadir.kernel.Backends;
import dev.nadir.kernel.DataMatrix;
import dev.nadir.kernel.Fused;
import dev.nadir.kernel.KernelLog;
import dev.nadir.kernel.Matrix;
import dev.nadir.kernel.Operand;
import dev.nadir.kernel.Precision;
import dev.nadir.kernel.Scalar;
import dev.nadir.opencl.Kernels.Kernel;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;

/** A backend whose vectors and matrices live on an OpenCL device. */
final class OpenClBackend implements Backend {
  static final String NAME = "opencl";

  final Queue queue;
  final Scalars scalars;

  private final Backend host;
  private final Map<Fused, Kernels.Source> sources = new WeakHashMap<>();

  OpenClBackend(Device device, BackendOptions options) {
    Precision precision =
        options.precision().orElse(device.fp64() ? Precision.DOUBLE : Precision.SINGLE);
    if (precision == Precision.DOUBLE && !device.fp64()) {
      throw new BackendException(device.name() + " has no double precision; choose single");
    }
    KernelShape shape = options.kernelShape();
    if (shape == KernelShape.CPU && device.name().contains("llvmpipe")) {
      throw new BackendException(
          device.name()
              + " cuts long loops short, so it gives wrong answers in the CPU shape; choose the GPU shape");
    }
    KernelLog log = options.log().orElseGet(KernelLog::new);
    host =
        Backends.open(Backends.AUTO, BackendOptions.defaults().threads(options.threads()).log(log));
    queue =
        new Queue(
            device,
            precision,
            shape == KernelShape.AUTO ? device.prefersGpuShape() : shape == KernelShape.GPU,
            options.threads(),
            log);
    try {
      scalars = new Scalars(this, queue);
    } catch (BackendException e) {
      queue.close();
      throw e;
    }
  }

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public String description() {
    return queue.device.name() + ", " + (queue.gpuShape ? "GPU" : "CPU") + "-shaped kernels";
  }

  @Override
  public Precision precision() {
    return queue.precision;
  }

  @Override
  public int threads() {
    return host.threads();
  }

  @Override
  public DeviceVector vector(int size) {
    return new DeviceVector(this, Require.atLeast("size", size, 0));
  }

  @Override
  public Scalar scalar() {
    return scalars.allocate();
  }

  @Override
  public Matrix matrix(DataMatrix data) {
    return DeviceMatrix.upload(this, data);
  }

  @Override
  public void run(Fused program, int size, Operand[] operands, double[] parameters) {
    synchronized (queue) {
      Kernels.Source source =
          sources.computeIfAbsent(program, any -> new Kernels.Text(FusedSource.of(program)));
      Kernel kernel = queue.kernel(source, "fused");
      long work = (long) Queue.LOAD * program.terms().size();
      int tasks = queue.tasksFor(kernel, size, work);
      List<Operand> sums = new ArrayList<>();
      for (Fused.Output output : program.outputs()) {
        if (output.sink() != Fused.Sink.STORE) {
          sums.add(operands[output.slot()]);
        }
      }
      try (Buffers scratch = new Buffers(queue)) {
        Buffer partial = scratch.reals((long) tasks * sums.size());
        List<Object> arguments = new ArrayList<>(List.of(size, scalars.buffer, partial));
        for (Operand operand : operands) {
          arguments.add(
              operand instanceof DeviceVector vector ? vector.input() : Scalars.slot(operand));
        }
        for (double parameter : parameters) {
          arguments.add(parameter);
        }
        queue.launch(kernel, tasks, size * work, arguments.toArray());
        if (tasks > 1 && !sums.isEmpty()) {
          List<Object> slots = new ArrayList<>(List.of(tasks, scalars.buffer, partial));
          sums.forEach(sum -> slots.add(Scalars.slot(sum)));
          queue.launch(queue.kernel(source, "finish"), 1, tasks, slots.toArray());
        }
      }
      sums.forEach(Scalars::markPending);
    }
  }

  @Override
  public Backend host() {
    return host;
  }

  @Override
  public void close() {
    queue.close();
    host.close();
  }
}
