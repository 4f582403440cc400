package rwave.update.bundle;

import java.nio.charset.StandardCharsets;

/**
 * Signs an order to roll back. It covers the device's id and a random token that the device draws anew whenever its
 * model changes, so the order fits one device once, and needs no clock. Its first words keep it from ever passing for
 * the signature of a bundle.
 */
public final class RollbackSignature {
    private RollbackSignature() {}

    public static byte[] sign(SigningKey key, String deviceId, String token) {
        return key.sign(message(deviceId, token));
    }

    public static void verify(byte[] signature, TrustedKeys keys, String deviceId, String token) throws Refusal {
        if (!keys.vouchFor(message(deviceId, token), signature)) {
            throw new Refusal(Refusal.Code.BAD_ORDER,
                    "The rollback order is not signed by a trusted key, or was made for another device or model.");
        }
    }

    private static byte[] message(String deviceId, String token) {
        return ("rwave rollback 1\n" + deviceId + "\n" + token).getBytes(StandardCharsets.UTF_8);
    }
}
