package rwave.service;

/** Finds out who supervises this process. */
public final class Supervisors {
    private Supervisors() {}

    public static Supervisor fromEnvironment() {
        return Supervisor.NONE;
    }
}
