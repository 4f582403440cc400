package rwave.update.device;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.tinylog.Logger;
import rwave.format.FileProblems;
import rwave.store.WholeFile;
import rwave.update.protocol.Fields;

/**
 * Counts, on disk, how often something was begun and not seen through. A crash in native code leaves no other trace,
 * so the count goes up before the attempt, and is cleared after it.
 */
final class Attempts {
    private final Path file;

    Attempts(Path file) {
        this.file = file;
    }

    /** Notes one more attempt at the subject, and returns how many in a row had failed before it. */
    long begin(String subject) {
        long failed = 0;
        try {
            if (Files.exists(file)) {
                failed = Fields.read(Files.readAllBytes(file),
                        fields -> fields.text("subject").equals(subject) ? fields.whole("attempts") : 0L).orElse(0L);
            }
            WholeFile.replacePrivately(file,
                    new Fields().with("subject", subject).with("attempts", failed + 1).json());
        } catch (IOException e) {
            Logger.warn("Cannot count attempts in {}: {}.", file, FileProblems.reason(e));
        }
        return failed;
    }

    void succeed() {
        try {
            Files.deleteIfExists(file);
        } catch (IOException e) {
            Logger.warn("Cannot clear {}: {}.", file, FileProblems.reason(e));
        }
    }
}
