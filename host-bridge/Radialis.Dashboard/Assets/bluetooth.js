"use strict";

// Carries packets between the device and the bridge, which alone knows what they mean.

// Gives the device's two characteristics, ready for use.
async function openCharacteristics(device, ids) {
  const server = await device.gatt.connect();
  const service = await server.getPrimaryService(ids.service);
  const commands = await service.getCharacteristic(ids.commands);
  const replies = await service.getCharacteristic(ids.replies);

  // A packet too short to mean anything, which makes the system pair.
  await commands.writeValueWithResponse(Uint8Array.of(0));
  await replies.startNotifications();
  return { commands, replies };
}

// When either side closes, so does the other.
function relayPackets(device, { commands, replies }) {
  const socket = new WebSocket(`ws://${location.host}/api/device/bluetooth`);
  socket.binaryType = "arraybuffer";

  function passOnReply({ target }) {
    if (socket.readyState === WebSocket.OPEN) {
      socket.send(target.value);
    }
  }

  const ended = new AbortController();
  replies.addEventListener("characteristicvaluechanged", passOnReply, { signal: ended.signal });
  device.addEventListener("gattserverdisconnected", () => socket.close(), { signal: ended.signal });

  // Web Bluetooth takes one operation at a time.
  let writing = Promise.resolve();
  socket.onmessage = ({ data }) => {
    writing = writing.then(() => commands.writeValueWithResponse(data)).catch(() => socket.close());
  };
  socket.onclose = () => {
    ended.abort();
    device.gatt.disconnect();
  };
}

// The ids are the UUIDs of the service, and of its commands and replies.
async function relayBluetooth(ids) {
  if (!navigator.bluetooth) {
    throw new Error("This browser has no Web Bluetooth. Open this page in Chrome or Edge.");
  }

  const device = await navigator.bluetooth.requestDevice({ filters: [{ services: [ids.service] }] });
  try {
    relayPackets(device, await openCharacteristics(device, ids));
  } catch (error) {
    device.gatt.disconnect();
    throw new Error(
      `The device could not be used (${error.message}). Bring it near and try again. ` +
        "If it was paired before, remove it in the system's Bluetooth settings first.",
    );
  }
}
