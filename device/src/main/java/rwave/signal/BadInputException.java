package rwave.signal;

/**
 * The user's file, flag or setting is wrong. The message is shown as it is, so it names the cause, the place and
 * the fix in a sentence or two.
 */
public final class BadInputException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public BadInputException(String message) {
        super(message);
    }

    public BadInputException(String message, Throwable cause) {
        super(message, cause);
    }
}
