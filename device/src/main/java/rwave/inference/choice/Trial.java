package rwave.inference.choice;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/**
 * Loads a model on an accelerator in a child process, checks its golden vectors and times it. A child that crashes,
 * hangs or grows is a failed {@link Outcome}, and no harm to the caller.
 *
 * @param timeLimit the child is killed after this long
 * @param memoryLimitMb it is also killed when seen to hold more than this, which is checked every 20 ms
 */
public record Trial(Duration timeLimit, int memoryLimitMb) {
    /** Room for a GPU driver to compile its shaders. */
    public static final Trial FOR_ACCELERATORS = new Trial(Duration.ofSeconds(60), 768);
    private static final long POLL_MS = 20;
    private static final int KEPT_OUTPUT_CHARS = 8192;
    private static final List<String> JVM_FLAGS = List.of("-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1",
            "-XX:-UsePerfData", "-Xms4m", "-Xmx64m", "-XX:+SuppressFatalErrorMessage", "-XX:-CreateCoredumpOnCrash");
    private static final List<String> INHERITED_PROPERTIES = List.of("rwave.native.dir", "java.io.tmpdir");

    /** Tries the model in a folder, or else the built-in one. */
    public Outcome run(Optional<Path> model, AcceleratorChoice choice) {
        Process child = null;
        try {
            child = new ProcessBuilder(command(model, choice)).redirectErrorStream(true).start();
            return watch(child, choice);
        } catch (IOException e) {
            return Outcome.failed(choice, "Its trial could not run (" + e.getMessage() + ").");
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return Outcome.failed(choice, "Its trial was interrupted.");
        } finally {
            if (child != null) {
                child.destroyForcibly();
            }
        }
    }

    private Outcome watch(Process child, AcceleratorChoice choice) throws IOException, InterruptedException {
        long deadline = System.nanoTime() + timeLimit.toNanos();
        StringBuilder output = new StringBuilder();
        while (!child.waitFor(POLL_MS, TimeUnit.MILLISECONDS)) {
            keepTail(child.getInputStream(), output);
            if (System.nanoTime() - deadline > 0) {
                return Outcome.failed(choice, "It did not finish its trial in " + timeLimit.toSeconds() + " s.");
            }
            if (residentMb(child) > memoryLimitMb) {
                return Outcome.failed(choice, "It took more than " + memoryLimitMb + " MB in its trial.");
            }
        }
        keepTail(child.getInputStream(), output);
        int status = child.exitValue();
        return TrialChild.outcomeIn(output.toString()).filter(outcome -> status == 0).orElseGet(() ->
                Outcome.failed(choice, "It crashed in its trial, with exit status " + status + "."));
    }

    /** Takes only what is waiting. A talkative library must not fill the pipe, or this process's memory. */
    private static void keepTail(InputStream stream, StringBuilder output) throws IOException {
        output.append(new String(stream.readNBytes(stream.available()), UTF_8));
        output.delete(0, Math.max(0, output.length() - KEPT_OUTPUT_CHARS));
    }

    private static long residentMb(Process child) {
        try {
            return Files.readAllLines(Path.of("/proc/" + child.pid() + "/status")).stream()
                    .filter(line -> line.startsWith("VmHWM:"))
                    .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")) / 1024).findFirst().orElse(0);
        } catch (IOException justEnded) {
            return 0;
        }
    }

    private static List<String> command(Optional<Path> model, AcceleratorChoice choice) {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(JVM_FLAGS);
        INHERITED_PROPERTIES.stream().filter(name -> System.getProperty(name) != null)
                .forEach(name -> command.add("-D" + name + "=" + System.getProperty(name)));
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), TrialChild.class.getName()));
        command.addAll(TrialChild.arguments(model, choice));
        return command;
    }
}
