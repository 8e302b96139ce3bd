package dev.nadir.glm.family;

import dev.nadir.kernel.Backend;
import dev.nadir.kernel.Loss;

/** A loss of z − y alone, so that offsets and a constant can move into the targets. */
abstract class LocationFamily extends KernelFamily {

  LocationFamily(Loss loss) {
    super(loss);
  }

  @Override
  public final Link link() {
    return Link.IDENTITY;
  }

  @Override
  public final boolean accepts(double target) {
    return true;
  }

  @Override
  public final String targetRule() {
    return "finite";
  }

  @Override
  public final InterceptOnlyFit interceptOnly(Response response, Backend host) {
    return LocationSearch.interceptOnly(response, this::location, r -> loss.value(r, 0));
  }

  /** Returns the best constant for a response without offsets. */
  double location(Response response) {
    return LocationSearch.balance(response, r -> loss.slope(r, 0));
  }

  @Override
  public final Response centred(Response response, double intercept) {
    return response.translated(intercept);
  }
}
