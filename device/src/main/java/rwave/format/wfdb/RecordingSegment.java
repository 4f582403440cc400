package rwave.format.wfdb;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HexFormat;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.CRC32;

/**
 * One signal file of a recording. It starts with a line of text, which WFDB readers skip, that says all there is to
 * know of it. So the file is worth as much as it is long, wherever it was cut and whatever became of the headers.
 *
 * @param firstSample its place on the run's sample clock
 * @param samples how many it holds
 * @param start the time of day of its first sample, if the board knew it
 */
public record RecordingSegment(long firstSample, long samples, double rateHz, SignalScale scale,
        Optional<Instant> start) {
    /** The length of that first line. */
    public static final int PROLOGUE_BYTES = 256;
    /** Samples are stored one too high, so that a run of zero bytes, which a power cut can leave, is never signal. */
    public static final int BASELINE = 1;
    private static final int VERSION = 1;
    private static final int FEWEST_ZEROS = 16;
    private static final int BUFFER_BYTES = 16_384;
    private static final Pattern FILE = Pattern.compile(Recording.RECORD + "_[0-9]{12}\\.dat");
    private static final Pattern PROLOGUE = Pattern.compile("(rwave-recording (\\d+) .*) crc=(\\p{XDigit}{8}) *\n");
    private static final Pattern FIELDS = Pattern.compile(
            "rwave-recording \\d+ first=(\\d+) rate=([\\d.]+) gain=([\\d.]+) unit=(\\S+) utc=(\\S+)");

    /** Whether a file is named as a segment is. */
    public static boolean isSignalFile(Path file) {
        return FILE.matcher(String.valueOf(file.getFileName())).matches();
    }

    /**
     * Reads what a file says of itself. Empty if it holds no sample, or if its first line is damaged.
     *
     * @throws IOException also for a version of the format that this one does not know
     */
    public static Optional<RecordingSegment> read(Path file) throws IOException {
        try (FileChannel channel = FileChannel.open(file)) {
            ByteBuffer bytes = ByteBuffer.allocate(PROLOGUE_BYTES);
            channel.read(bytes, 0);
            Matcher line = PROLOGUE.matcher(new String(bytes.array(), StandardCharsets.US_ASCII));
            if (!line.matches() || !line.group(3).equals(checksum(line.group(1)))) {
                return Optional.empty();
            }
            Matcher fields = FIELDS.matcher(line.group(1));
            if (!line.group(2).equals(Integer.toString(VERSION)) || !fields.matches()) {
                throw new IOException("it was written by a newer rwave, in format " + line.group(2));
            }
            return Optional.of(new RecordingSegment(Long.parseLong(fields.group(1)), samplesIn(channel),
                    Double.parseDouble(fields.group(2)),
                    new SignalScale(Integer.SIZE, Double.parseDouble(fields.group(3)), BASELINE, fields.group(4)),
                    Optional.of(fields.group(5)).filter(utc -> !utc.equals("unknown")).map(Instant::parse)))
                    .filter(segment -> segment.samples > 0);
        }
    }

    /** Its name as a WFDB record. */
    public String name() {
        return "%s_%012d".formatted(Recording.RECORD, firstSample);
    }

    public Path signalFile(Path folder) {
        return folder.resolve(name() + ".dat");
    }

    public Path headerFile(Path folder) {
        return folder.resolve(name() + ".hea");
    }

    /** The sample after its last. */
    public long endSample() {
        return firstSample + samples;
    }

    /** The length of its file. */
    public long bytes() {
        return PROLOGUE_BYTES + samples * Integer.BYTES;
    }

    public RecordingSegment withSamples(long count) {
        return new RecordingSegment(firstSample, count, rateHz, scale, start);
    }

    public byte[] prologue() {
        String fields = "rwave-recording %d first=%d rate=%s gain=%s unit=%s utc=%s".formatted(VERSION, firstSample,
                SignalScale.plain(rateHz), SignalScale.plain(scale.gain()), scale.unit(),
                start.map(Instant::toString).orElse("unknown"));
        return ("%-" + (PROLOGUE_BYTES - 1) + "s\n").formatted(fields + " crc=" + checksum(fields))
                .getBytes(StandardCharsets.US_ASCII);
    }

    /** Its WFDB header, given its first sample and the sum of them all. */
    public String header(int first, int sum) {
        return "%s 1 %s %d\n".formatted(name(), SignalScale.plain(rateHz), samples)
                + scale.headerLine(name() + ".dat", scale.bits() + "+" + PROLOGUE_BYTES, first, sum);
    }

    /** Counts whole samples, less a tail of zeros. */
    private static long samplesIn(FileChannel file) throws IOException {
        long stored = (file.size() - PROLOGUE_BYTES) / Integer.BYTES;
        long kept = stored;
        ByteBuffer tail = ByteBuffer.allocate(BUFFER_BYTES).order(ByteOrder.LITTLE_ENDIAN);
        int left = 0;
        while (left == 0 && kept > 0) {
            left = (int) Math.min(kept, BUFFER_BYTES / Integer.BYTES);
            file.read(tail.clear().limit(left * Integer.BYTES), PROLOGUE_BYTES + (kept - left) * Integer.BYTES);
            for (; left > 0 && tail.getInt((left - 1) * Integer.BYTES) == 0; left--) {
                kept--;
            }
        }
        return stored - kept < FEWEST_ZEROS ? stored : kept;
    }

    private static String checksum(String text) {
        CRC32 crc = new CRC32();
        crc.update(text.getBytes(StandardCharsets.US_ASCII));
        return HexFormat.of().toHexDigits((int) crc.getValue());
    }
}
