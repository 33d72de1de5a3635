/* source mqtt: each payload under its topic's name. */
#include <string.h>

#include "common/library.h"
#include "oledctl/cli/loop.h"
#include "oledctl/show/sources/relay.h"

#ifdef HAVE_MOSQUITTO
#include <mosquitto.h>
#include <mqtt_protocol.h>
#endif

struct mqtt {
	struct relay relay;
	const char *host;
	int port;

	/* In the child. */
	struct mosquitto *client;
	bool is_connected;
	int acknowledged;  /* subscriptions */
	int64_t answer_ms; /* when the retained messages count as complete, or 0 */
	char tls_error[ERROR_TEXT_SIZE / 2];
};

static const struct parameter operand_topic = {
	.name = "TOPIC",
	.type = VALUE_TEXT,
	.optional = true, /* for a better message */
	.repeats = true,
	.help = "a topic, in which + stands for one level and a final # for all below",
};

static const struct parameter option_host = {
	.name = "--host",
	.type = VALUE_TEXT,
	.label = "HOST",
	.help = "the broker's name or address (default: localhost)",
};

static const struct parameter option_port = {
	.name = "--port",
	.type = VALUE_INT,
	.low = 1,
	.high = 65535,
	.help = "its port (default: 1883, or 8883 with --cafile); 8883 always uses TLS",
};

static const struct parameter option_user = {
	.name = "--user",
	.type = VALUE_TEXT,
	.label = "NAME",
	.help = "the user to log in as",
};

static const struct parameter option_password_file = {
	.name = "--password-file",
	.type = VALUE_FILE,
	.help = "a file whose first line is that user's password",
};

static const struct parameter option_cafile = {
	.name = "--cafile",
	.type = VALUE_FILE,
	.help = "use TLS, and trust the authorities in this PEM file instead of the system's",
};

/* By the rules of MQTT, so that --check needs no library. */
static bool is_topic_filter(const char *topic)
{
	for (const char *at = strpbrk(topic, "+#"); at; at = strpbrk(at + 1, "+#")) {
		bool starts_level = at == topic || at[-1] == '/';
		bool may_end = at[1] == '\0' || (at[0] == '+' && at[1] == '/');

		if (!starts_level || !may_end)
			return false;
	}
	return topic[0] != '\0';
}

static int mqtt_check(struct source *source, struct error *error)
{
	const struct call *call = &source->call;
	const char *host = call_get_text(call, &option_host, NULL);

	if (call->operand_count == 0)
		return error_set(error, EINVAL,
				 "TOPIC is missing; for all topics, write '#' with the quotes");
	if (host && (host[0] == '\0' || strchr(host, '/')))
		return error_set(error, EINVAL,
				 "--host takes only a name or an address, such as broker.local");
	if (call_has(call, &option_password_file) && !call_has(call, &option_user))
		return error_set(error, EINVAL, "--password-file needs --user");
	for (int i = 0; i < call->operand_count; i++)
		if (!is_topic_filter(call->operands[i].text))
			return error_set(error, EINVAL,
					 "'%.100s' is no topic: + and # each stand for a whole "
					 "level, and # comes last, as in home/+/lamp or home/#",
					 call->operands[i].text);
	return 0;
}

#ifdef HAVE_MOSQUITTO

#define MOSQUITTO_FUNCTIONS(F)                                                                     \
	F(mosquitto_connack_string)                                                                \
	F(mosquitto_connect)                                                                       \
	F(mosquitto_connect_callback_set)                                                          \
	F(mosquitto_int_option)                                                                    \
	F(mosquitto_lib_init)                                                                      \
	F(mosquitto_log_callback_set)                                                              \
	F(mosquitto_loop)                                                                          \
	F(mosquitto_message_callback_set)                                                          \
	F(mosquitto_new)                                                                           \
	F(mosquitto_strerror)                                                                      \
	F(mosquitto_subscribe)                                                                     \
	F(mosquitto_subscribe_callback_set)                                                        \
	F(mosquitto_tls_set)                                                                       \
	F(mosquitto_username_pw_set)

static struct {
	MOSQUITTO_FUNCTIONS(LIBRARY_POINTER)
} library;

enum {
	PLAIN_PORT = 1883,
	TLS_PORT = 8883,
	/* A ping goes out after this much silence, and the broker has as long to answer. */
	KEEPALIVE_S = RELAY_PATIENCE_S,
	KEEPALIVE_CHECK_MS = KEEPALIVE_S * 1000 / 4,
	/* MQTT does not mark the last retained message, so a pause has to. */
	RETAINED_PAUSE_MS = 300,
	SUBSCRIPTION_REFUSED = 0x80,
	PASSWORD_SIZE = 4096,
};

static volatile sig_atomic_t wants_subscribing;

static void on_refresh(int signal_number UNUSED)
{
	wants_subscribing = true;
}

static _Noreturn void fail_with(struct mqtt *mqtt, int result)
{
	const char *reason = library.mosquitto_strerror(result);

	if (mqtt->tls_error[0] && !mqtt->is_connected)
		relay_fail(&mqtt->relay, RELAY_REFUSED,
			   "fails at TLS; check --cafile, --port, and that --host is the name in "
			   "its certificate (%s)",
			   mqtt->tls_error);
	if (result == MOSQ_ERR_KEEPALIVE)
		relay_fail(&mqtt->relay, RELAY_DOWN, "does not answer");
	if (result == MOSQ_ERR_EAI)
		relay_fail(&mqtt->relay, RELAY_DOWN, "cannot be found; check --host");
	if (mqtt->is_connected)
		relay_fail(&mqtt->relay, RELAY_DOWN, "has gone away");
	if (result == MOSQ_ERR_CONN_LOST || result == MOSQ_ERR_PROTOCOL || errno == ECONNRESET)
		relay_fail(&mqtt->relay, RELAY_DOWN,
			   "hangs up; check --port, and give --cafile if it wants TLS");
	relay_fail(&mqtt->relay, RELAY_DOWN, "cannot be reached: %s", reason);
}

static void require(struct mqtt *mqtt, int result)
{
	if (result != MOSQ_ERR_SUCCESS)
		fail_with(mqtt, result);
}

/* Only the log says why TLS failed. The first line has the cause. */
static void on_log(struct mosquitto *client UNUSED, void *data, int level, const char *text)
{
	struct mqtt *mqtt = data;

	if (level == MOSQ_LOG_ERR && !mqtt->tls_error[0])
		snprintf(mqtt->tls_error, sizeof(mqtt->tls_error), "%s", text);
}

static void on_connect(struct mosquitto *client UNUSED, void *data, int answer)
{
	struct mqtt *mqtt = data;
	const char *user = call_get_text(&mqtt->relay.source.call, &option_user, NULL);
	bool is_denied = answer == CONNACK_REFUSED_BAD_USERNAME_PASSWORD ||
			 answer == CONNACK_REFUSED_NOT_AUTHORIZED;

	if (is_denied && user)
		relay_fail(&mqtt->relay, RELAY_REFUSED,
			   "refuses the password of '%s'; check --user and --password-file", user);
	if (is_denied)
		relay_fail(&mqtt->relay, RELAY_REFUSED,
			   "wants a password; give --user and --password-file");
	if (answer != CONNACK_ACCEPTED)
		relay_fail(&mqtt->relay, RELAY_REFUSED, "says: %s",
			   library.mosquitto_connack_string(answer));
	mqtt->is_connected = true;
	wants_subscribing = true;
	relay_send(&mqtt->relay, RELAY_CONNECTED, "", NULL, 0);
}

static void on_subscribe(struct mosquitto *client UNUSED, void *data, int id UNUSED, int count,
			 const int *granted)
{
	struct mqtt *mqtt = data;
	const struct call *call = &mqtt->relay.source.call;
	const char *topic = call->operands[mqtt->acknowledged++ % call->operand_count].text;

	if (count > 0 && granted[0] == SUBSCRIPTION_REFUSED)
		relay_fail(&mqtt->relay, RELAY_REFUSED,
			   "does not let this user read '%s'; allow that, or leave the topic out",
			   topic);
	if (mqtt->acknowledged == call->operand_count)
		mqtt->answer_ms = loop_now() + RETAINED_PAUSE_MS;
}

static void on_message(struct mosquitto *client UNUSED, void *data,
		       const struct mosquitto_message *message)
{
	struct mqtt *mqtt = data;

	relay_send(&mqtt->relay, RELAY_MESSAGE, message->topic, message->payload,
		   message->payloadlen);
	if (message->retain && mqtt->answer_ms)
		mqtt->answer_ms = loop_now() + RETAINED_PAUSE_MS;
}

static FILE *open_option_file(struct mqtt *mqtt, const struct parameter *option)
{
	const char *path = call_get_text(&mqtt->relay.source.call, option, NULL);
	FILE *file = path ? fopen(path, "re") : NULL;

	if (path && !file)
		relay_fail(&mqtt->relay, RELAY_REFUSED, "needs %s %s, which cannot be read: %s",
			   option->name, path, strerror(errno));
	return file;
}

/* The file is read for each connection, so that a corrected password needs no restart. */
static void set_login(struct mqtt *mqtt)
{
	static const char byte_order_mark[] = "\xef\xbb\xbf";
	const char *user = call_get_text(&mqtt->relay.source.call, &option_user, NULL);
	FILE *file = open_option_file(mqtt, &option_password_file);
	char line[PASSWORD_SIZE], *password = NULL;

	if (file) {
		if (!fgets(line, sizeof(line), file))
			line[0] = '\0';
		fclose(file);
		line[strcspn(line, "\r\n")] = '\0';
		password = line;
		if (strncmp(line, byte_order_mark, strlen(byte_order_mark)) == 0)
			password += strlen(byte_order_mark);
	}
	require(mqtt, library.mosquitto_username_pw_set(mqtt->client, user, password));
}

static void set_tls(struct mqtt *mqtt)
{
	const char *path = call_get_text(&mqtt->relay.source.call, &option_cafile, NULL);
	FILE *file = open_option_file(mqtt, &option_cafile);

	if (file) {
		fclose(file);
		require(mqtt,
			library.mosquitto_tls_set(mqtt->client, path, NULL, NULL, NULL, NULL));
	} else if (mqtt->port == TLS_PORT) {
		require(mqtt,
			library.mosquitto_int_option(mqtt->client, MOSQ_OPT_TLS_USE_OS_CERTS, 1));
	}
}

static void connect_to_broker(struct mqtt *mqtt)
{
	require(mqtt, library.mosquitto_lib_init());
	mqtt->client = library.mosquitto_new(NULL, true, mqtt);
	if (!mqtt->client)
		fail_with(mqtt, MOSQ_ERR_NOMEM);
	library.mosquitto_log_callback_set(mqtt->client, on_log);
	library.mosquitto_connect_callback_set(mqtt->client, on_connect);
	library.mosquitto_subscribe_callback_set(mqtt->client, on_subscribe);
	library.mosquitto_message_callback_set(mqtt->client, on_message);
	set_login(mqtt);
	set_tls(mqtt);
	require(mqtt, library.mosquitto_connect(mqtt->client, mqtt->host, mqtt->port, KEEPALIVE_S));
}

/* Each time, the broker sends its retained messages. */
static void subscribe(struct mqtt *mqtt)
{
	const struct call *call = &mqtt->relay.source.call;

	wants_subscribing = false;
	for (int i = 0; i < call->operand_count; i++)
		require(mqtt,
			library.mosquitto_subscribe(mqtt->client, NULL, call->operands[i].text, 0));
}

static void listen_for_refresh(void)
{
	struct sigaction action = { .sa_handler = on_refresh, .sa_flags = SA_RESTART };

	sigaction(SIGUSR1, &action, NULL);
	sigaddset(&action.sa_mask, SIGUSR1);
	pthread_sigmask(SIG_UNBLOCK, &action.sa_mask, NULL);
}

static void mqtt_converse(struct relay *relay)
{
	struct mqtt *mqtt = CONTAINER_OF(relay, struct mqtt, relay);

	connect_to_broker(mqtt);
	listen_for_refresh();
	for (;;) {
		int wait_ms = mqtt->answer_ms ? (int)time_until(mqtt->answer_ms, loop_now())
					      : KEEPALIVE_CHECK_MS;

		require(mqtt, library.mosquitto_loop(mqtt->client, wait_ms, 1));
		if (mqtt->is_connected && wants_subscribing)
			subscribe(mqtt);
		if (mqtt->answer_ms && loop_now() >= mqtt->answer_ms) {
			relay_send(relay, RELAY_ANSWERED, "", NULL, 0);
			mqtt->answer_ms = 0;
		}
		relay_flush(relay);
	}
}

static int mqtt_start(struct source *source, struct error *error)
{
	static const char *const names[] = { MOSQUITTO_FUNCTIONS(LIBRARY_NAME) NULL };
	struct mqtt *mqtt = CONTAINER_OF(source, struct mqtt, relay.source);
	int usual_port = call_has(&source->call, &option_cafile) ? TLS_PORT : PLAIN_PORT;

	if (!library_open("libmosquitto.so.1", names, &library))
		return error_set(error, ENOENT,
				 "the source mqtt needs libmosquitto; install libmosquitto1 (%s)",
				 dlerror());
	mqtt->host = call_get_text(&source->call, &option_host, "localhost");
	mqtt->port = call_get_number(&source->call, &option_port, usual_port);
	mqtt->relay.converse = mqtt_converse;
	snprintf(mqtt->relay.server, sizeof(mqtt->relay.server), "the broker at %s:%d", mqtt->host,
		 mqtt->port);
	relay_start(&mqtt->relay);
	return 0;
}

#else

static int mqtt_start(struct source *source UNUSED, struct error *error)
{
	return error_set(
		error, ENOTSUP,
		"this oledctl was built without libmosquitto, which the source mqtt needs; "
		"install libmosquitto-dev and build it again");
}

#endif

/* Connecting anew could miss a message, so the child only subscribes again. */
static void mqtt_refresh(struct source *source)
{
	relay_signal(CONTAINER_OF(source, struct relay, source), SIGUSR1);
}

const struct source_kind source_mqtt = {
	.syntax = { .name = "mqtt",
		    .operands = PARAMETERS(&operand_topic),
		    .options = PARAMETERS(&option_host, &option_port, &option_user,
					  &option_password_file, &option_cafile, &option_stale) },
	.size = sizeof(struct mqtt),
	.check = mqtt_check,
	.start = mqtt_start,
	.dispatch = relay_dispatch,
	.refresh = mqtt_refresh,
	.stop = relay_stop,
};
