import java.nio.file.Path;
import rwave.format.ReadOptions;
import rwave.format.SignalFile;
import rwave.format.open.SignalFiles;
import rwave.signal.SampleBlock;

/** Reads a recording as detect does, and does nothing with it. Prints its samples and the seconds that took. */
public final class ReadAll {
    private ReadAll() {}

    public static void main(String[] arguments) {
        long start = System.nanoTime();
        long samples = 0;
        try (SignalFile file = SignalFiles.open(Path.of(arguments[0]), ReadOptions.defaults(System.err::println))) {
            SampleBlock block = new SampleBlock(8192);
            while (file.read(block)) {
                samples += block.length();
            }
        }
        System.out.println(samples + " " + (System.nanoTime() - start) / 1e9);
    }
}
