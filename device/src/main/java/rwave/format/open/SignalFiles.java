package rwave.format.open;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import rwave.format.ReadOptions;
import rwave.format.SignalFile;
import rwave.format.wfdb.WfdbRecord;
import rwave.signal.BadInputException;

/** Opens any recording that rwave can read. */
public final class SignalFiles {
    private SignalFiles() {}

    public static SignalFile open(Path input, ReadOptions options) {
        return WfdbRecord.find(input).orElseThrow(() -> unknown(input)).open(options);
    }

    /** What to call results that come from this input: its name with no folder and no extension. */
    public static String name(Path input) {
        return WfdbRecord.find(input).map(WfdbRecord::name).orElseGet(() -> String.valueOf(input.getFileName()));
    }

    /** Whether two paths name one recording, as a record's header and its signal file do. */
    public static boolean isSame(Path one, Path other) {
        return real(WfdbRecord.find(one).map(WfdbRecord::headerFile).orElse(one))
                .equals(real(WfdbRecord.find(other).map(WfdbRecord::headerFile).orElse(other)));
    }

    /** Whether writing to a file would destroy some of this input: its samples, its header or its labels. */
    public static boolean isPartOf(Path file, Path input) {
        return Files.exists(file) && isSame(real(file), input);
    }

    private static Path real(Path path) {
        try {
            return path.toRealPath();
        } catch (IOException absent) {
            return path.toAbsolutePath().normalize();
        }
    }

    private static BadInputException unknown(Path input) {
        if (Files.isDirectory(input)) {
            return new BadInputException(input + " is a folder. Name a record in it.");
        }
        return new BadInputException(Files.exists(input)
                ? input + " is not a WFDB record: it has no .hea file beside it."
                : "Cannot read %s: there is no such file, and no WFDB record of that name.".formatted(input));
    }
}
