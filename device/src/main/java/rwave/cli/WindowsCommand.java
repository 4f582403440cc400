package rwave.cli;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import rwave.beat.detect.TrainingWindows;
import rwave.beat.detect.WindowShape;
import rwave.signal.BadInputException;
import rwave.signal.SampleRates;

/**
 * Serves the device's own candidates and windows to {@code model-convert}, over a pipe. All numbers are big-endian.
 * A request is a float64 rate, an int32 count and that many float64 samples. Its answer is an int32 count of
 * candidates, then each one's first look, then each one's second look; a look is a float64 time and an int8 window.
 */
@Command(name = "windows", hidden = true, description = "Cut training windows for model-convert.")
final class WindowsCommand implements Callable<Integer> {
    private static final int MAX_SAMPLES = 4_000_000;

    @Option(names = "--before", required = true)
    private int before;
    @Option(names = "--live-after", required = true)
    private int liveAfter;
    @Option(names = "--after", required = true)
    private int after;
    @Option(names = "--knee", required = true)
    private double knee;

    @Override
    public Integer call() throws IOException {
        WindowShape shape = new WindowShape(before, liveAfter, after, knee);
        BufferedInputStream requests = new BufferedInputStream(System.in);
        DataOutputStream answers = new DataOutputStream(new BufferedOutputStream(System.out));
        try {
            while (hasMore(requests)) {
                answer(new DataInputStream(requests), shape, answers);
            }
        } catch (EOFException e) {
            throw new BadInputException("Standard input ended in the middle of a clip.", e);
        }
        return 0;
    }

    private static boolean hasMore(BufferedInputStream requests) throws IOException {
        requests.mark(1);
        boolean more = requests.read() >= 0;
        requests.reset();
        return more;
    }

    private static void answer(DataInputStream request, WindowShape shape, DataOutputStream answer) throws IOException {
        double rateHz = SampleRates.require(request.readDouble(), "The clip");
        int count = request.readInt();
        if (count < 0 || count > MAX_SAMPLES) {
            throw new BadInputException("A clip of %d samples is past the limit of %d. Send it in parts."
                    .formatted(count, MAX_SAMPLES));
        }
        byte[] bytes = new byte[count * Double.BYTES];
        request.readFully(bytes);
        double[] samples = new double[count];
        ByteBuffer.wrap(bytes).asDoubleBuffer().get(samples);

        ByteArrayOutputStream firstLooks = new ByteArrayOutputStream();
        ByteArrayOutputStream secondLooks = new ByteArrayOutputStream();
        ByteBuffer look = ByteBuffer.allocate(Double.BYTES + shape.length());
        TrainingWindows.cut(samples, rateHz, shape, (timeS, live, window) ->
                (live ? firstLooks : secondLooks).writeBytes(look.clear().putDouble(timeS).put(window).array()));
        answer.writeInt(firstLooks.size() / look.capacity());
        firstLooks.writeTo(answer);
        secondLooks.writeTo(answer);
        answer.flush();
    }
}
