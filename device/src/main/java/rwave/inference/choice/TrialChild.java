package rwave.inference.choice;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import rwave.inference.Accelerator;
import rwave.inference.CnnValidator;
import rwave.inference.Model;
import rwave.signal.BadInputException;

/** The process that a {@link Trial} starts, and both ends of what the two say to each other. */
final class TrialChild {
    /** Sets the one line of the outcome apart from whatever native code prints. */
    private static final String MARK = "rwave-trial\t";
    private static final int MOST_RUNS = 500;
    private static final long MOST_NANOS = 300_000_000;

    private TrialChild() {}

    /** Takes what {@link #arguments} made. */
    public static void main(String[] arguments) {
        Locale.setDefault(Locale.ROOT);
        endWithParent();
        Map<String, String> options = new TreeMap<>();
        for (int i = 3; i < arguments.length; i += 2) {
            options.put(arguments[i], arguments[i + 1]);
        }
        AcceleratorChoice choice = new AcceleratorChoice(Kind.valueOf(arguments[1]), arguments[2], options);
        Outcome outcome;
        try {
            outcome = measure(arguments[0].isEmpty() ? Model.builtin() : Model.read(Path.of(arguments[0])), choice);
        } catch (BadInputException | IllegalStateException e) {
            outcome = Outcome.failed(choice, BadInputException.printable(String.valueOf(e.getMessage())));
        }
        String line = String.join("\t", outcome.accelerator(), "" + outcome.inferenceUs(), outcome.problem());
        System.out.writeBytes(("\n" + MARK + line + "\n").getBytes(UTF_8));
        System.out.flush();
        Runtime.getRuntime().halt(0);
    }

    static List<String> arguments(Optional<Path> model, AcceleratorChoice choice) {
        List<String> arguments = new ArrayList<>(List.of(
                model.map(folder -> folder.toAbsolutePath().toString()).orElse(""),
                choice.kind().name(), choice.library()));
        choice.options().forEach((key, value) -> arguments.addAll(List.of(key, value)));
        return arguments;
    }

    static Optional<Outcome> outcomeIn(String output) {
        return output.lines().filter(line -> line.startsWith(MARK)).map(line -> line.split("\t", 4))
                .filter(fields -> fields.length == 4).findFirst()
                .map(fields -> new Outcome(fields[1], Double.parseDouble(fields[2]), fields[3]));
    }

    /** The model is closed before the outcome is told, since a library can crash in that too. */
    private static Outcome measure(Model model, AcceleratorChoice choice) {
        Accelerator wanted = choice.accelerator();
        try (CnnValidator validator = new CnnValidator(model, wanted)) {
            double inferenceUs = medianUs(validator);
            if (wanted.isForeign() && !validator.accelerator().isForeign()) {
                return Outcome.failed(choice, "It stopped working in its trial.");
            }
            if (wanted.isForeign() && validator.steps() > 1 && validator.steps() >= plainSteps(model)) {
                return Outcome.failed(choice, "It left the model's operators to the processor.");
            }
            return new Outcome(validator.accelerator().name(), inferenceUs, "");
        }
    }

    private static int plainSteps(Model model) {
        try (CnnValidator plain = new CnnValidator(model, Accelerator.NONE)) {
            return plain.steps();
        }
    }

    private static double medianUs(CnnValidator validator) {
        byte[] window = validator.sampleWindow();
        long[] nanos = new long[MOST_RUNS];
        int runs = 0;
        for (long spent = 0; runs < MOST_RUNS && spent < MOST_NANOS; runs++) {
            long start = System.nanoTime();
            validator.probability(window);
            nanos[runs] = System.nanoTime() - start;
            spent += nanos[runs];
        }
        Arrays.sort(nanos, 0, runs);
        return nanos[runs / 2] / 1e3;
    }

    /** Standard input closes when the parent dies, however it dies. A hung child would otherwise stay for ever. */
    private static void endWithParent() {
        Thread watcher = new Thread(() -> {
            try {
                System.in.transferTo(OutputStream.nullOutputStream());
            } catch (IOException e) {
                System.err.println(e);
            }
            Runtime.getRuntime().halt(1);
        }, "parent");
        watcher.setDaemon(true);
        watcher.start();
    }
}
