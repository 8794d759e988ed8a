// A mail server that wants a password, knows no "nobody", and puts off each address that has "grey" in it once.
import { simpleParser } from "mailparser";
import { SMTPServer } from "smtp-server";

const refusal = (responseCode, text) => Object.assign(new Error(text), { responseCode });
const putOff = new Set();
const server = new SMTPServer({
  disabledCommands: ["STARTTLS"],
  allowInsecureAuth: true,
  disableReverseLookup: true,
  onAuth: ({ username, password }, _, done) =>
    password === "relay-secret" ? done(null, { user: username }) : done(refusal(535, "wrong password")),
  onRcptTo({ address }, _, done) {
    if (address.startsWith("nobody")) return done(refusal(550, "no such mailbox"));
    if (!address.includes("grey") || putOff.has(address)) return done();
    putOff.add(address);
    done(refusal(451, "come back later"));
  },
  async onData(stream, session, done) {
    const { subject, text, headers } = await simpleParser(stream);
    const to = session.envelope.rcptTo.map(({ address }) => address).join();
    console.log(JSON.stringify({ to, subject, text, headers: [...headers.keys()] }));
    done();
  },
});
server.on("error", () => {});
server.listen(Number(process.argv[1]), "127.0.0.1", () => console.log("{}"));
