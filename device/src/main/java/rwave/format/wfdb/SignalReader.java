package rwave.format.wfdb;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Consumer;
import rwave.format.FileProblems;
import rwave.signal.BadInputException;

/** Reads one signal of a single-segment record out of the file that it may share with others. */
final class SignalReader implements AutoCloseable {
    private static final int GROUPS_AT_ONCE = 4096;
    private static final List<Integer> FLAC_FORMATS = List.of(508, 516, 524);

    private final Header.Signal signal;
    private final Storage storage;
    private final Path file;
    private final Consumer<String> warnings;
    private final InputStream stream;
    private final byte[] bytes;
    private final int[] decoded;
    /** The samples of other signals that lie between one frame's samples of this signal and the next's. */
    private final int othersInFrame;
    private final long length;
    private final long skewedOut;
    private final double gain;
    private final boolean whole;
    private int decodedCount;
    /** Where in {@code decoded} the next sample of this signal is, which may be past its end. */
    private long next;
    private int leftInFrame;
    private long delivered;
    private int previous;
    private int sum;

    /** {@code frames} is the length that the record claims for this segment, if it claims one. */
    SignalReader(Header header, int index, OptionalLong frames, String unit, Consumer<String> warnings) {
        this.warnings = warnings;
        signal = header.signals().get(index);
        gain = signal.gain() / signal.channel().factorTo(unit);
        storage = Storage.of(signal.format()).orElseThrow(() -> unreadable(header, signal.format()));
        file = header.file().resolveSibling(signal.file());
        bytes = new byte[GROUPS_AT_ONCE * storage.groupBytes];
        decoded = new int[GROUPS_AT_ONCE * storage.groupSamples];
        next = samplesInFile(header.signals().subList(0, index), header);
        int frameSamples = samplesInFile(header.signals(), header);
        othersInFrame = frameSamples - signal.perFrame();
        leftInFrame = signal.perFrame();
        previous = signal.initial();
        long offset = header.signals().stream().filter(other -> other.file().equals(signal.file()))
                .mapToLong(Header.Signal::byteOffset).max().orElseThrow();
        try {
            if (Files.isDirectory(file)) {
                throw new IOException("it is a folder");
            }
            long stored = storage.samplesIn(Math.max(0, Files.size(file) - offset)) / frameSamples;
            long wanted = frames.orElse(stored);
            if (stored < wanted) {
                warnings.accept("%s is cut short: it holds %d of the %d samples that its header claims."
                        .formatted(file, stored * signal.perFrame(), wanted * signal.perFrame()));
            } else if (stored - signal.skewFrames() - wanted > Math.max(header.frameRateHz(), wanted / 100.0)) {
                warnings.accept("%s holds %d samples, but only the %d that its header claims are read."
                        .formatted(file, stored * signal.perFrame(), wanted * signal.perFrame()));
            }
            whole = stored >= wanted && frames.isPresent() && signal.skewFrames() == 0;
            length = Math.max(0, Math.min(wanted, stored - signal.skewFrames())) * signal.perFrame();
            skewedOut = length == 0 ? 0 : Math.min(wanted, stored) * signal.perFrame() - length;
            stream = Files.newInputStream(file);
            skipTo(offset);
        } catch (IOException e) {
            throw FileProblems.cannotRead(file + ", which " + header.file().getFileName() + " names", e);
        }
    }

    /** The signal's length. With a skew, its last samples lie past the end of the file, and cannot be read. */
    long length() {
        return length + skewedOut;
    }

    /** Fills the array from its start with physical values, NaN for a missing one. Returns how many: 0 at the end. */
    int read(double[] values) {
        int count = (int) Math.min(values.length, length - delivered);
        try {
            for (int i = 0; i < count; i++) {
                int sample = nextSample();
                values[i] = storage.isMissing(sample)
                        ? Double.NaN : ((double) sample - signal.baseline()) / gain;
            }
        } catch (IOException e) {
            throw FileProblems.cannotRead(file, e);
        }
        delivered += count;
        if (count > 0 && delivered == length && whole && (short) sum != (short) signal.checksum().orElse(sum)) {
            warnings.accept(file + " does not match the checksum in its header, so it may be damaged.");
        }
        return count;
    }

    @Override
    public void close() {
        try {
            stream.close();
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot close " + file + ".", e);
        }
    }

    private void skipTo(long offset) throws IOException {
        if (length > 0) {
            stream.skipNBytes(offset);
            for (long i = 0; i < (long) signal.skewFrames() * signal.perFrame(); i++) {
                nextSample();
            }
        }
    }

    private int nextSample() throws IOException {
        while (next >= decodedCount) {
            next -= decodedCount;
            int count = stream.readNBytes(bytes, 0, bytes.length);
            decodedCount = (int) storage.samplesIn(count);
            if (decodedCount == 0) {
                throw new IOException("it grew shorter while it was being read");
            }
            storage.decode(bytes, (count + storage.groupBytes - 1) / storage.groupBytes, decoded);
        }
        int stored = decoded[(int) next++];
        if (--leftInFrame == 0) {
            leftInFrame = signal.perFrame();
            next += othersInFrame;
        }
        previous = storage == Storage.DIFFERENCE_8 ? previous + stored : stored;
        sum += previous;
        return previous;
    }

    private int samplesInFile(List<Header.Signal> signals, Header header) {
        int count = 0;
        for (Header.Signal other : signals) {
            if (other.file().equals(signal.file())) {
                if (other.format() != signal.format()) {
                    throw new BadInputException("%s gives %s two formats, %d and %d. The signals of a file share one."
                            .formatted(header.file(), signal.file(), signal.format(), other.format()));
                }
                count += other.perFrame();
            }
        }
        return count;
    }

    private static BadInputException unreadable(Header header, int format) {
        return new BadInputException(FLAC_FORMATS.contains(format)
                ? "%s uses format %d, which is FLAC, and rwave cannot read that. Convert it with 'xform' to format 16."
                        .formatted(header.file(), format)
                : "%s uses format %d. rwave reads formats 8, 16, 24, 32, 61, 80, 160, 212, 310 and 311."
                        .formatted(header.file(), format));
    }
}
