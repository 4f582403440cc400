package rwave.inference;

import com.sun.jna.Function;
import com.sun.jna.Pointer;
import java.util.Optional;
import java.util.function.Supplier;

/** What runs a model's operators. */
public final class Accelerator {
    /** TensorFlow Lite's own kernels, with no delegate. */
    public static final Accelerator NONE = new Accelerator("none", Optional::empty);
    /** The processor's vector instructions. The C API does not apply XNNPACK unless it is asked to. */
    public static final Accelerator XNNPACK = new Accelerator("xnnpack", Accelerator::xnnpack);

    private final String name;
    private final Supplier<Optional<Delegate>> delegates;

    Accelerator(String name, Supplier<Optional<Delegate>> delegates) {
        this.name = name;
        this.delegates = delegates;
    }

    public String name() {
        return name;
    }

    /** A new delegate; empty if there is none to be had, and the model runs on the plain kernels. */
    Optional<Delegate> create() {
        return delegates.get();
    }

    /** The Jetson Nano's TensorFlow Lite is built without it. */
    private static Optional<Delegate> xnnpack() {
        Function create = TfLite.optional("TfLiteXNNPackDelegateCreate");
        Function delete = TfLite.optional("TfLiteXNNPackDelegateDelete");
        if (create == null || delete == null) {
            return Optional.empty();
        }
        return Optional.ofNullable(create.invokePointer(new Object[] {Pointer.NULL}))
                .map(handle -> new Delegate(handle, () -> delete.invokeVoid(new Object[] {handle})));
    }
}
