/// <reference lib="dom" />
import { createClient } from 'protocontract/grpc-web';
import { BadRequest, findDetails } from 'protocontract/service';
import { Orders } from './contracts.js';

const orders = createClient(Orders, { baseUrl: '/' });
const form = document.forms[0];

form.onsubmit = async (event) => {
  event.preventDefault();
  for (const output of form.querySelectorAll('output')) output.value = '';
  const show = (id: string, text: string) => (document.getElementById(id)!.textContent = text);
  try {
    show('result', await orders.place({ email: form.email.value, boxes: +form.boxes.value }));
  } catch (error) {
    const violations = findDetails(error, BadRequest).flatMap((each) => each.fieldViolations);
    for (const { field, description } of violations) show(`${field}-error`, description);
    if (violations.length === 0) show('result', String(error));
  }
};
