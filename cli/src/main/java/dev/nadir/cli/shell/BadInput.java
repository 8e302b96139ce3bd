package dev.nadir.cli.shell;

/** Ends the command with exit 2 and one message, which names the cause and the remedy. */
public final class BadInput extends RuntimeException {
  private static final long serialVersionUID = 1;

  public BadInput(String message) {
    super(message);
  }

  public BadInput(String message, Throwable cause) {
    super(message, cause);
  }
}
