package dev.nadir.kernel;

/** A backend is unavailable or has failed. The message names the cause and the remedy. */
public final class BackendException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Creates the exception. */
  public BackendException(String message) {
    super(message);
  }

  /** Creates the exception with the failure behind it. */
  public BackendException(String message, Throwable cause) {
    super(message, cause);
  }
}
