package rwave.mqtt;

import java.net.URI;
import java.net.URISyntaxException;
import java.util.Locale;
import rwave.host.Ports;
import rwave.signal.BadInputException;

/**
 * Where a broker listens.
 *
 * @param tls whether it speaks TLS
 * @param host a name or an address, an IPv6 one in brackets
 * @param port its TCP port
 */
public record BrokerUrl(boolean tls, String host, int port) {
    /** MQTT's registered port. */
    public static final int PLAIN_PORT = 1883;
    private static final int TLS_PORT = 8883;

    /** A port on this machine. */
    public static BrokerUrl loopback(int port) {
        return new BrokerUrl(false, "127.0.0.1", port);
    }

    /** Reads {@code tcp://HOST:PORT} or {@code ssl://HOST:PORT}. The port may be left out. */
    public static BrokerUrl parse(String text) {
        if (text.contains("@")) {
            throw new BadInputException("A broker's address cannot hold a user or a password.");
        }
        String problem = BadInputException.quote(text) + " is not a broker. Use tcp://HOST:PORT or ssl://HOST:PORT.";
        try {
            URI uri = new URI(text.strip());
            String scheme = String.valueOf(uri.getScheme()).toLowerCase(Locale.ROOT);
            if (!scheme.matches("tcp|ssl|mqtts?") || uri.getHost() == null || uri.getPort() == 0
                    || uri.getPort() > Ports.MAX || !uri.getPath().matches("/?") || uri.getQuery() != null) {
                throw new BadInputException(problem);
            }
            boolean tls = scheme.matches("ssl|mqtts");
            return new BrokerUrl(tls, uri.getHost(), uri.getPort() > 0 ? uri.getPort() : tls ? TLS_PORT : PLAIN_PORT);
        } catch (URISyntaxException e) {
            throw new BadInputException(problem, e);
        }
    }

    /** Whether it is on this machine, going by its spelling alone: a name could come to mean another host. */
    public boolean isLoopback() {
        return host.matches("(?i)localhost\\.?|127(\\.(25[0-5]|2[0-4][0-9]|1?[0-9]?[0-9])){3}|\\[[0:]*:0*1]");
    }

    @Override
    public String toString() {
        return (tls ? "ssl://" : "tcp://") + host + ":" + port;
    }
}
